// The two tables about the chosen flow.
import { phrase } from '../../../engine';
import { idLiteral, sql, stringLiteral } from '../../script/sql-text';
import type { PageFlowScript } from './parameters';

/** The flow's pages as literals of page_id's type. A page that is no value of that type becomes null, and matches nothing. */
function pageLiterals({ context: { parameters, idTypes } }: PageFlowScript): string[] {
  const none = `CAST(NULL AS ${idTypes.page})`;
  const pages = parameters.targetPageFlow.map((page) => idLiteral(page, idTypes.page) ?? none);
  return pages.length > 0 ? pages : [none];
}

/** The flow's pages, with commas between. */
export function flowPages(script: PageFlowScript): string {
  return script.value('targetPageFlow', pageLiterals(script).join(', '));
}

export function flowLength(script: PageFlowScript): string {
  return script.value('flowLength', script.context.parameters.targetPageFlow.length);
}

/** A letter for each step. Steps on the same page share one. */
function lettersOf(script: PageFlowScript): string[] {
  const pages = pageLiterals(script);
  return pages.map((page) => {
    const first = pages.indexOf(page);
    return String.fromCodePoint(first + (first < 26 ? 0x41 : 0x4e00));
  });
}

/** The branches of a CASE that turns a page into its letter. */
export function flowLetters(script: PageFlowScript): string {
  const letters = lettersOf(script);
  return script.value(
    'flowLetters',
    pageLiterals(script)
      .map((page, i) => `WHEN ${page} THEN '${letters[i]}'`)
      .join(' '),
  );
}

/** The branches of a CASE that finds the first step that `path` lacks. With LIKE, Spark would backtrack for hours on a bot. */
export function flowTests(script: PageFlowScript): string {
  const steps = lettersOf(script).map((letter) => `[^${letter}]*${letter}`);
  const tests = steps.map((_, i) => `WHEN path NOT RLIKE '^${steps.slice(0, i + 1).join('')}' THEN ${i}`);
  return script.value('flowTests', tests.join('\n'));
}

export function flowTables(script: PageFlowScript): void {
  const { targetPageFlow } = script.context.parameters;
  const steps = pageLiterals(script).map(
    (id, i) => `(${i + 1}, ${stringLiteral(targetPageFlow[i] ?? '')}, ${id})`,
  );
  script.cache(
    'flow',
    "The flow's steps, each with the views of its page and the splits that lead to the next",
    sql`
      WITH steps AS (
        SELECT *, lead(page) OVER (ORDER BY step) AS next_page, lead(page_id) OVER (ORDER BY step) AS next_id
        FROM VALUES
          ${script.value('flowSteps', steps.join(',\n'))}
          AS t(step, page, page_id)
        WHERE step <= ${flowLength(script)}
      )
      SELECT /*+ BROADCAST(v, t) */
        s.step,
        s.page,
        s.next_page,
        coalesce(v.views, 0) AS views,
        coalesce(t.pv, 0) AS split_pv
      FROM steps AS s
      LEFT JOIN (SELECT to_page, sum(pv) AS views FROM arrivals GROUP BY to_page) AS v ON s.page_id = v.to_page
      LEFT JOIN transitions AS t ON s.page_id = t.from_page AND s.next_id = t.to_page`,
  );
  script.view(
    'split_rates',
    "The course's conversion rate, which divides by the previous split, and the share of the page's own views",
    sql`
      SELECT
        step,
        page AS from_page,
        next_page AS to_page,
        split_pv,
        try_divide(split_pv, coalesce(lag(split_pv) OVER (ORDER BY step), views)) AS convert_rate,
        try_divide(split_pv, views) AS page_rate
      FROM flow
      WHERE next_page IS NOT NULL`,
  );
  script.view(
    'funnel_rates',
    "The sessions that saw the flow's pages in order, with anything between",
    sql`
      SELECT
        *,
        try_divide(sessions, coalesce(lag(sessions) OVER (ORDER BY step), sessions)) AS step_rate,
        try_divide(sessions, first_value(sessions) OVER (ORDER BY step)) AS overall_rate
      FROM (
        SELECT /*+ BROADCAST(p) */ f.step, f.page, coalesce(sum(p.sessions), 0) AS sessions
        FROM flow AS f
        LEFT JOIN (SELECT reached, count(*) AS sessions FROM progress GROUP BY reached) AS p ON p.reached >= f.step
        GROUP BY f.step, f.page
      )`,
  );
  if (targetPageFlow.length === 0) {
    script.warnings.push(phrase('No `targetPageFlow` was given, so only page_transition has rows.'));
    return;
  }
  script.findings.push({
    description: 'Pages of the flow that never occur',
    sql: 'SELECT DISTINCT page FROM flow WHERE views = 0',
    warnings: (pages) =>
      pages
        .map(([page]) =>
          phrase('The page {page} never occurs in these sessions, so its steps are zero.', {
            page: JSON.stringify(page),
          }),
        )
        .sort(),
  });
}
