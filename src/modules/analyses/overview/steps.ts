// The default funnel, with only its counts.
import type { Events } from '../../behaviour/events';
import { defineProgress } from '../../behaviour/funnel';
import type { Output } from '../../script/analysis';
import type { Script } from '../../script/script';
import { sql } from '../../script/sql-text';

export const WINDOW_SECONDS = 86_400;

export const STEPS: Output = {
  table: 'overview_funnel',
  view: 'step_units',
  columns: ['step', 'name', 'units'],
  orderBy: ['step'],
  key: ['step'],
};

/** The events need the fields `event`, `kind` and `page_id`. */
export function writeSteps(script: Script, events: Events): void {
  defineProgress(script, events, { steps: [], unit: 'user', window: WINDOW_SECONDS });
  script.view(
    STEPS.view,
    'The users who get to each step',
    sql`
      SELECT /*+ BROADCAST(s) */ step, name, sum(units) AS units
      FROM (SELECT reached, count(*) AS units FROM best_attempts GROUP BY reached)
      JOIN funnel_steps AS s ON reached >= step
      GROUP BY step, name`,
  );
}
