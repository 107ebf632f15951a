// The funnel of a run without `steps`. It is chosen among the orders in which sessions first did things, so at least
// one session completes it. A log with only one event, such as an access log, goes by its pages.
import type { Script } from '../script/script';
import { sql } from '../script/sql-text';
import { ACTOR, type Events } from './events';
import type { Steps } from './funnel-steps';

/** How many of the commonest events or pages compete, besides the commonest click, order and payment. */
const COMMONEST = 5;

/** The events need the fields `event`, `kind` and `page_id`. `window` is in microseconds. */
export function defaultSteps(script: Script, { view }: Events, window: string): Steps {
  const session = `${script.sessionKey}, ${ACTOR}`;
  script.cache(
    'event_counts',
    'How often each event occurs on each page',
    sql`
      SELECT /*+ COALESCE(1) */ event, kind, page_id, count(*) AS actions
      FROM ${view}
      GROUP BY event, kind, page_id`,
  );
  script.cache(
    'step_choice',
    'Whether the default steps are pages rather than events',
    sql`
      SELECT count(DISTINCT event) < 2 AND count(DISTINCT page_id) > count(DISTINCT event) AS by_page
      FROM event_counts`,
  );
  script.view(
    'named_events',
    'The actions, each with the name that it has as a step',
    sql`
      SELECT /*+ BROADCAST(step_choice) */ *, if(by_page, CAST(page_id AS STRING), event) AS name
      FROM ${view}
      CROSS JOIN step_choice`,
  );
  script.cache(
    'step_candidates',
    'The commonest names, and the commonest of each kind, with a digit for each',
    sql`
      SELECT name, kind, CAST(row_number() OVER (ORDER BY place) AS STRING) AS digit
      FROM (
        SELECT
          *,
          row_number() OVER (ORDER BY actions DESC, name) AS place,
          row_number() OVER (PARTITION BY kind ORDER BY actions DESC, name) AS place_in_kind
        FROM (
          SELECT name, max(struct(actions, kind)).kind AS kind, sum(actions) AS actions
          FROM (
            SELECT /*+ BROADCAST(step_choice) */ if(by_page, CAST(page_id AS STRING), event) AS name, kind, actions
            FROM event_counts
            CROSS JOIN step_choice
          )
          WHERE name IS NOT NULL
          GROUP BY name
        )
      )
      WHERE place <= ${COMMONEST} OR (place_in_kind = 1 AND kind IN ('click', 'order', 'pay'))`,
  );
  script.cache(
    'session_routes',
    'The orders in which sessions first come to the candidates, within the window',
    sql`
      SELECT /*+ COALESCE(1) */ route, count(*) AS sessions
      FROM (
        SELECT listagg(digit) WITHIN GROUP (ORDER BY first.action_time, first.seq) AS route
        FROM (
          SELECT *, min(first.action_time) OVER (PARTITION BY ${session}) AS start_time
          FROM (
            SELECT /*+ BROADCAST(step_candidates) */ ${session}, digit, min(struct(action_time, seq)) AS first
            FROM named_events
            JOIN step_candidates USING (name)
            GROUP BY ${session}, digit
          )
        )
        WHERE unix_micros(first.action_time) - unix_micros(start_time) <= ${window}
        GROUP BY ${session}
      )
      GROUP BY route`,
  );
  script.cache(
    'default_steps',
    'Up to three steps that sessions take: from a click by an order to a payment if any do, or else the commonest',
    sql`
      WITH optional AS (
        SELECT name, kind, digit FROM step_candidates
        UNION ALL
        SELECT NULL, NULL, '' FROM step_candidates WHERE digit = '1'
      ),
      funnels AS (
        SELECT /*+ BROADCAST(a, b, c) */
          a.name AS step_1,
          b.name AS step_2,
          c.name AS step_3,
          if(a.kind = 'click', 1, 0)
            + if(b.kind = 'order', 2, 0)
            + if(coalesce(c.kind, b.kind) = 'pay', 4, 0) AS likeness_to_a_shop,
          sessions
        FROM session_routes
        JOIN step_candidates AS a ON instr(route, a.digit) > 0
        JOIN optional AS b ON b.digit = '' OR instr(route, b.digit) > instr(route, a.digit)
        JOIN optional AS c ON c.digit = '' OR (b.digit <> '' AND instr(route, c.digit) > instr(route, b.digit))
      )
      SELECT step_1, step_2, step_3
      FROM funnels
      GROUP BY step_1, step_2, step_3, likeness_to_a_shop
      ORDER BY
        step_2 IS NULL,
        likeness_to_a_shop DESC,
        step_3 IS NULL AND likeness_to_a_shop < 4,
        sum(sessions) DESC,
        step_1, step_2, step_3
      LIMIT 1`,
  );
  return {
    conditions: ['name = step_1', 'name = step_2', 'name = step_3'],
    rows: script.view(
      'events_and_steps',
      'The actions, beside those steps',
      'SELECT /*+ BROADCAST(default_steps) */ *\nFROM named_events\nCROSS JOIN default_steps',
    ),
    names: sql`
      SELECT 1 AS step, step_1 AS name FROM default_steps
      UNION ALL
      SELECT 2, step_2 FROM default_steps WHERE step_2 IS NOT NULL
      UNION ALL
      SELECT 3, step_3 FROM default_steps WHERE step_3 IS NOT NULL`,
  };
}
