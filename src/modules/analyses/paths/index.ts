import * as v from 'valibot';
import { phrase, translatable } from '../../../engine';
import { defineEvents, isTuned } from '../../behaviour/events';
import { warnOfUnknown } from '../../behaviour/unknown-names';
import { FILTERS } from '../../filters/filter-parameters';
import { integer, text } from '../../parameters/schemas';
import { defineAnalysis, type Output } from '../../script/analysis';
import type { Script } from '../../script/script';
import { idLiteral, sql, stringLiteral } from '../../script/sql-text';

const PARAMETERS = v.object({ ...FILTERS.entries, depth: integer(5, { min: 1 }), start: text() });

type PathsScript = Script<v.InferOutput<typeof PARAMETERS>>;

const PATH_EDGE: Output = {
  table: 'path_edge',
  view: 'edges',
  columns: ['step', 'from_page', 'to_page', 'sessions'],
  orderBy: ['step', 'sessions DESC', 'from_page', 'to_page'],
};

/** The place in its session of the page at which a path begins: null if the session never sees `start`. */
function firstPlace(script: PathsScript): string {
  const { parameters, idTypes } = script.context;
  if (parameters.start === undefined) return '1';
  const page = script.value('start', idLiteral(parameters.start, idTypes.page) ?? 'NULL');
  return `min(if(page_id = ${page}, place, NULL)) OVER (PARTITION BY ${script.sessionKey})`;
}

function write(script: PathsScript): void {
  const { depth, start } = script.context.parameters;
  const events = defineEvents(script, { fields: ['page_id'] });
  const session = script.sessionKey;
  const inOrder = `OVER (PARTITION BY ${session} ORDER BY action_time, seq)`;
  const tuned = isTuned(script);
  script.view(
    'session_pages',
    "Each session's pages in order, without immediate repeats",
    sql`
      SELECT ${session}, page_id, ${tuned ? `lead(page_id) ${inOrder} AS next_page,` : ''}
        row_number() ${inOrder} AS place
      FROM (
        SELECT *, lag(page_id) ${inOrder} AS page_before
        FROM ${events.view}
        WHERE page_id IS NOT NULL
      )
      WHERE page_before IS NULL OR page_before <> page_id`,
  );
  script[tuned ? 'view' : 'cache'](
    'path_steps',
    "Those pages, numbered from the path's beginning",
    `SELECT *, place - ${firstPlace(script)} + 1 AS step\nFROM session_pages`,
  );
  const inDepth = `step BETWEEN 1 AND ${script.value('depth', depth)}`;
  const moves = tuned
    ? `SELECT step, page_id AS from_page, next_page AS to_page FROM path_steps WHERE ${inDepth}`
    : sql`
      SELECT a.step, a.page_id AS from_page, b.page_id AS to_page
      FROM path_steps AS a
      LEFT JOIN path_steps AS b ON a.session_id = b.session_id AND a.place + 1 = b.place
      WHERE a.${inDepth}
      DISTRIBUTE BY step, from_page, to_page`;
  script.view(
    PATH_EDGE.view,
    'The sessions that go from one page to another at each step. Where a session ends, to_page is null',
    sql`
      SELECT step, from_page, to_page, count(*) AS sessions
      FROM (
        ${moves}
      )
      GROUP BY step, from_page, to_page`,
  );
  const names = start === undefined ? [] : [script.value('startName', stringLiteral(start))];
  warnOfUnknown(script, events, 'page', names, phrase('no path begins there'));
}

export const PATHS = defineAnalysis({
  name: 'paths',
  title: translatable('Paths'),
  log: 'user_visit_action',
  needs: [{ column: 'page_id', note: translatable('No row has a page or an event.') }],
  parameters: PARAMETERS,
  tables: [PATH_EDGE],
  strategies: ['tuned', 'baseline'],
  write,
  placeholders: ({ page }) => ({
    start: `literals([one_text(p, "start")], "${page}")`,
    startName: 'string_literal(one_text(p, "start"))',
  }),
});
