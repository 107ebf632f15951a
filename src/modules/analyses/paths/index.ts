import * as v from 'valibot';
import { phrase, translatable } from '../../../engine';
import { defineEvents, isTuned, type Events } from '../../behaviour/events';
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

/** Whether a row's page is `start`, if that is given. */
function isStart(script: PathsScript): string | undefined {
  const { parameters, idTypes } = script.context;
  if (parameters.start === undefined) return undefined;
  return `page_id = ${script.value('start', idLiteral(parameters.start, idTypes.page) ?? 'NULL')}`;
}

function inOrder(script: PathsScript): string {
  return `PARTITION BY ${script.sessionKey} ORDER BY action_time, seq`;
}

/** The last view of each run of one page is a move, so one pass finds the moves, and a second numbers those that are left. */
function movesByLookingAhead(script: PathsScript, { view }: Events, depth: string): string {
  const start = isStart(script);
  const begun = start && `count(if(${start}, 1, NULL)) OVER (${inOrder(script)} ROWS UNBOUNDED PRECEDING)`;
  const moves = script.view(
    'moves',
    "Each time that a session leaves a page, from the path's beginning on",
    sql`
      SELECT *
      FROM (
        SELECT
          ${['*', `lead(page_id) OVER (${inOrder(script)}) AS next_page`, ...(begun ? [`${begun} AS starts_seen`] : [])].join(',\n')}
        FROM ${view}
        WHERE page_id IS NOT NULL
      )
      WHERE (next_page IS NULL OR next_page <> page_id)${begun ? ' AND starts_seen > 0' : ''}`,
  );
  return sql`
    SELECT step, page_id AS from_page, next_page AS to_page
    FROM (SELECT *, row_number() OVER (${inOrder(script)}) AS step FROM ${moves})
    WHERE step BETWEEN 1 AND ${depth}`;
}

/** Each page is joined with the next. */
function movesByJoining(script: PathsScript, { view }: Events, depth: string): string {
  const start = isStart(script);
  const firstPlace = start ? `min(if(${start}, place, NULL)) OVER (PARTITION BY session_id)` : '1';
  script.view(
    'session_pages',
    "Each session's pages in order, without immediate repeats",
    sql`
      SELECT session_id, page_id, row_number() OVER (${inOrder(script)}) AS place
      FROM (
        SELECT *, lag(page_id) OVER (${inOrder(script)}) AS page_before
        FROM ${view}
        WHERE page_id IS NOT NULL
      )
      WHERE page_before IS NULL OR page_before <> page_id`,
  );
  script.cache(
    'path_steps',
    "Those pages, numbered from the path's beginning",
    `SELECT *, place - ${firstPlace} + 1 AS step\nFROM session_pages`,
  );
  return sql`
    SELECT a.step, a.page_id AS from_page, b.page_id AS to_page
    FROM path_steps AS a
    LEFT JOIN path_steps AS b ON a.session_id = b.session_id AND a.place + 1 = b.place
    WHERE a.step BETWEEN 1 AND ${depth}
    DISTRIBUTE BY step, from_page, to_page`;
}

function write(script: PathsScript): void {
  const { depth, start } = script.context.parameters;
  const events = defineEvents(script, { fields: ['page_id'] });
  const moves = (isTuned(script) ? movesByLookingAhead : movesByJoining)(
    script,
    events,
    script.value('depth', depth),
  );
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
