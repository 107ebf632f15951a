import { translatable } from '../../../engine';
import { inputSchema } from '../../../ingest';
import { defineAnalysis, type Output } from '../../script/analysis';
import { filterSessions } from '../../filters/session-filter';
import { sql } from '../../script/sql-text';
import { STRATEGY_NAMES } from '../../script/strategy';
import { PARAMETERS, type SessionsScript } from './parameters';
import { SESSION_AGGR_STAT, shareLengths } from './length-shares';
import { drawSample, samplingColumns } from './sample';
import { rankCategories } from './top-categories';

function describeChosen(script: SessionsScript, actions: string): void {
  const key = script.sessionKey;
  // On the layout the join is cheaper to repeat than to keep.
  script[script.context.strategy.reads === 'layout' ? 'view' : 'cache'](
    'details',
    'Every action of the sampled and the top sessions, once',
    sql`
      SELECT${script.smallSide('chosen')} a.*
      FROM ${actions} AS a
      LEFT SEMI JOIN (
        SELECT ${key} FROM sampled_sessions
        UNION ALL
        SELECT ${key} FROM top_sessions
      ) AS chosen ON a.${key} = chosen.${key}`,
  );
  script.view(
    'sample_summaries',
    'What each sampled session searched for and clicked',
    sql`
      SELECT${script.smallSide('s')}
        d.session_id,
        min(action_time) AS start_time,
        max(action_time) AS end_time,
        nullif(array_join(sort_array(collect_set(search_keyword)), ','), '') AS search_keywords,
        nullif(array_join(CAST(sort_array(collect_set(click_category_id)) AS ARRAY<STRING>), ','), '')
          AS click_category_ids
      FROM details AS d
      LEFT SEMI JOIN sampled_sessions AS s ON d.${key} = s.${key}
      GROUP BY ${script.sessionColumns.map((column) => `d.${column}`).join(', ')}`,
  );
}

const TABLES: readonly Output[] = [
  SESSION_AGGR_STAT,
  {
    table: 'session_random_extract',
    view: 'sample_summaries',
    columns: ['session_id', 'start_time', 'end_time', 'search_keywords', 'click_category_ids'],
    orderBy: ['start_time', 'session_id'],
    scansLog: true,
  },
  {
    table: 'top10_category',
    view: 'top_categories',
    columns: ['rank', 'category_id', 'click_count', 'order_count', 'pay_count'],
    orderBy: ['rank'],
    datedPerDay: true,
  },
  {
    table: 'top10_category_session',
    view: 'top_sessions',
    columns: ['category_id', 'rank', 'session_id', 'click_count'],
    orderBy: ['category_rank', 'rank'],
    datedPerDay: true,
  },
  {
    table: 'session_detail',
    view: 'details',
    columns: inputSchema('user_visit_action').map(({ name }) => name),
    orderBy: ['session_id', 'action_time', 'seq'],
    large: true,
    detail: true,
  },
];

function write(script: SessionsScript): void {
  const columns = ['date', 'click_category_id', 'order_category_ids', 'pay_category_ids'];
  const log = filterSessions(script, {
    columns,
    addsToSessions: samplingColumns(script),
    dropsHotSessions: true,
    mergeable: true,
  });
  shareLengths(script);
  drawSample(script);
  rankCategories(script, log);
  describeChosen(script, log.actions);
}

export const SESSIONS = defineAnalysis({
  name: 'sessions',
  title: translatable('Session analysis'),
  log: 'user_visit_action',
  needs: [
    {
      column: 'click_category_id',
      optional: true,
      note: translatable('No row is a click on a category, so categories are not ranked by clicks.'),
    },
  ],
  parameters: PARAMETERS,
  tables: TABLES,
  strategies: STRATEGY_NAMES,
  write,
});
