// What depends on the order of a session's views. Every way of doing it defines two views: `splits`, with a row for
// each view (from_page, to_page), and `progress`, with the number of the flow's steps that each session reached.
import { sql, subquery } from '../../script/sql-text';
import { placed } from '../../strategies/hot-keys';
import type { PageFlowScript } from './parameters';
import { flowLength, flowLetters, flowPages, flowTests } from './flow';

const IN_ORDER = 'ORDER BY action_time, seq';

export function orderViews(script: PageFlowScript): void {
  const { reads, grouping } = script.context.strategy;
  if (reads === 'pre-aggregated') fromHours(script);
  else if (grouping === 'salted') fromPieces(script);
  else wholeSessions(script);
}

/** The steps reached after seeing `pages`, having reached `from` before. Each step takes the earliest view it can. */
function advance(script: PageFlowScript, pages: string, from: string): string {
  return `aggregate(${pages}, ${from}, (reached, page) -> reached + if(page <=> get(array(${flowPages(script)}), reached), 1, 0))`;
}

function sortedPages(filter = ''): string {
  return `transform(sort_array(collect_list(struct(action_time, seq, page_id))${filter}), v -> v.page_id)`;
}

function inFlow(script: PageFlowScript): string {
  return `page_id IN (${flowPages(script)})`;
}

function wholeSessions(script: PageFlowScript): void {
  const { grouping } = script.context.strategy;
  const keys = grouping === 'placed' ? 'slot, session_id' : script.sessionKey;
  const shuffled =
    grouping === 'placed'
      ? placed(script, 'page_views', 'session_id')
      : 'SELECT * FROM page_views DISTRIBUTE BY session_id';
  const views =
    grouping === 'combined'
      ? 'page_views'
      : script.cache('session_views', "Each session's views, brought to one partition", shuffled);
  script.view(
    'splits',
    'Each view with the page before it',
    sql`
      SELECT lag(page_id) OVER (PARTITION BY ${keys} ${IN_ORDER}) AS from_page, page_id AS to_page
      FROM ${views}`,
  );
  script.view(
    'progress',
    "How far along the flow each session got, going by a letter for each of its views of the flow's pages",
    sql`
      SELECT
        CASE
          ${flowTests(script)}
          ELSE ${flowLength(script)}
        END AS reached
      FROM (
        SELECT listagg(CASE page_id ${flowLetters(script)} END) WITHIN GROUP (${IN_ORDER}) AS path
        FROM ${views}
        WHERE ${inFlow(script)}
        GROUP BY ${keys}
      )`,
  );
}

function cut(seconds: number): string {
  return sql`
    SELECT *, floor(unix_seconds(action_time) / ${seconds}) AS piece
    FROM page_views
    DISTRIBUTE BY session_id, piece`;
}

function fromPieces(script: PageFlowScript): void {
  script.cache(
    'piece_views',
    'Sessions cut every five minutes, so that a giant one is spread over the partitions',
    cut(300),
  );
  script.cache(
    'pieces',
    "Each piece's first and last page, and its views of the flow's pages",
    sql`
      SELECT
        session_id,
        piece,
        min_by(page_id, struct(action_time, seq)) AS first_page,
        max_by(page_id, struct(action_time, seq)) AS last_page,
        ${sortedPages(` FILTER (WHERE ${inFlow(script)})`)} AS pages
      FROM piece_views
      GROUP BY session_id, piece`,
  );
  const inside = sql`
    SELECT lag(page_id) OVER (PARTITION BY session_id, piece ${IN_ORDER}) AS from_page, page_id AS to_page
    FROM piece_views`;
  stitch(script, 'pieces', inside);
}

function fromHours(script: PageFlowScript): void {
  const hours = script.upstream(
    'session_hours',
    'one row for each session and hour, with its pages in order',
    sql`
      SELECT session_id, piece, pages, pages[0] AS first_page, element_at(pages, -1) AS last_page
      FROM (
        SELECT session_id, piece, ${sortedPages()} AS pages
        FROM ${subquery(cut(3600))}
        GROUP BY session_id, piece
      )`,
  );
  const inside = sql`
    SELECT pair.from_page, pair.to_page
    FROM ${hours}
    LATERAL VIEW explode(
      zip_with(array_prepend(pages, NULL), pages, (a, b) -> named_struct('from_page', a, 'to_page', b))
    ) pairs AS pair
    WHERE pair.to_page IS NOT NULL`;
  stitch(script, hours, inside);
}

/** Joins a session's pieces up again. `inside` gives the splits within pieces, and a null from_page for their first views. */
function stitch(script: PageFlowScript, pieces: string, inside: string): void {
  script.view(
    'splits',
    'The splits inside pieces, and those from the end of one piece to the start of the next',
    sql`
      SELECT from_page, to_page
      FROM ${subquery(inside)}
      WHERE from_page IS NOT NULL
      UNION ALL
      SELECT lag(last_page) OVER (PARTITION BY session_id ORDER BY piece), first_page
      FROM ${pieces}`,
  );
  script.view(
    'progress',
    'How far along the flow each session got: a piece says where it leads from each step, and the pieces are chained',
    sql`
      SELECT aggregate(sort_array(collect_list(struct(piece, leads_to))), 0, (reached, p) -> p.leads_to[reached]) AS reached
      FROM (
        SELECT
          session_id,
          piece,
          transform(
            sequence(0, ${flowLength(script)}),
            before -> ${advance(script, 'pages', 'before')}
          ) AS leads_to
        FROM ${pieces}
      )
      GROUP BY session_id`,
  );
}
