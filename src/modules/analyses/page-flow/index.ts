import { translatable } from '../../../engine';
import { defineAnalysis, type Output } from '../../script/analysis';
import { filterSessions } from '../../filters/session-filter';
import { sql } from '../../script/sql-text';
import { PARAMETERS, type PageFlowScript } from './parameters';
import { flowTables } from './flow';
import { orderViews } from './ordering';

const TABLES: readonly Output[] = [
  {
    table: 'page_split_convert_rate',
    view: 'split_rates',
    columns: ['step', 'from_page', 'to_page', 'split_pv', 'convert_rate', 'page_rate'],
    orderBy: ['step'],
    key: ['step'],
  },
  {
    table: 'page_funnel',
    view: 'funnel_rates',
    columns: ['step', 'page', 'sessions', 'step_rate', 'overall_rate'],
    orderBy: ['step'],
    key: ['step'],
  },
  {
    table: 'page_transition',
    view: 'transitions',
    columns: ['from_page', 'to_page', 'pv'],
    orderBy: ['pv DESC', 'from_page', 'to_page'],
  },
];

function write(script: PageFlowScript): void {
  const { passing } = filterSessions(script, {
    columns: ['session_id', 'action_time', 'page_id'],
    dropsHotSessions: true,
  });
  script.view(
    'page_views',
    'Every action with a page is a view',
    sql`
      SELECT ${script.sessionKey}, action_time, seq, page_id
      FROM ${passing}
      WHERE page_id IS NOT NULL`,
  );
  orderViews(script);
  script.cache(
    'arrivals',
    "The views of each page, by the page before it. A session's first view has none",
    sql`
      SELECT /*+ REPARTITION(1) */ from_page, to_page, count(*) AS pv
      FROM splits
      GROUP BY from_page, to_page`,
  );
  script.view('transitions', 'All splits', 'SELECT * FROM arrivals WHERE from_page IS NOT NULL');
  flowTables(script);
}

export const PAGE_FLOW = defineAnalysis({
  name: 'page-flow',
  title: translatable('Page conversion'),
  log: 'user_visit_action',
  needs: [{ column: 'page_id', note: translatable('No row has a page or an event.') }],
  parameters: PARAMETERS,
  tables: TABLES,
  strategies: [
    'tuned',
    'baseline',
    'pre-aggregate',
    'filter-hot-keys',
    'more-partitions',
    'two-phase',
    'custom-partitioner',
    'adaptive',
  ],
  write,
  placeholders: ({ page }) => ({
    targetPageFlow: `", ".join(page_ids(p, "${page}"))`,
    flowSteps: `flow_steps(p, "${page}")`,
    flowLetters: `flow_letters(p, "${page}")`,
    flowTests: `flow_tests(p, "${page}")`,
    flowLength: 'len(p["targetPageFlow"])',
  }),
});
