import { ShufflebookError, reason } from '../../../../engine';
import { stringLiteral } from '../../../../modules/script/sql-text';
import { valueText } from '../../../common/format';
import { ACTIONS } from '../../../state/input-tables';
import type { Workspace } from '../../../state/workspace.svelte';
import { productsIn, toStep, type ClickStep } from './click-steps';
import { namesOf, NO_NAMES } from './names';

const MOST_ACTIONS = 2000;
const SHOWN =
  /^(user_id|page_id|action_time|search_keyword|(click|order|pay)_(category|product)_ids?|event|price|quantity|(category|product)_name)$/;

export interface ClickStream {
  readonly userId: string;
  readonly durationMs: number;
  readonly steps: readonly ClickStep[];
  /** The number of actions in the session. `steps` may hold only the first of them. */
  readonly count: number;
  readonly table: string;
}

/** From the stored log, or with `taskId` from what that run of the session analysis kept. */
export async function readClickStream(
  workspace: Workspace,
  sessionId: string,
  taskId?: number,
): Promise<ClickStream> {
  const engine = await workspace.engine;
  // An analysis run's rows move to another table when the types of the ids change, so there may be several to look in.
  const tables = (await engine.tables()).filter(({ name }) =>
    taskId === undefined ? name === ACTIONS : /^session_detail(_until_task_\d+)?$/.test(name),
  );
  for (const { name: table, columns: stored } of tables) {
    const ofTask = taskId === undefined ? '' : ` AND task_id = ${taskId}`;
    const from = `FROM default.${table} WHERE session_id = ${stringLiteral(sessionId)}${ofTask}`;
    const select = stored.flatMap(({ name }) => (SHOWN.test(name) ? name : []));
    const [totals, { rows }] = await Promise.all([
      engine.sql(`SELECT count(*), unix_millis(max(action_time)) - unix_millis(min(action_time)) ${from}`),
      engine.sql(`SELECT ${select.join(', ')} ${from} ORDER BY action_time, seq LIMIT ${MOST_ACTIONS}`),
    ]);
    if (rows.length === 0) continue;
    const [[count, durationMs]] = totals.rows;
    const actions = rows.map((row) => Object.fromEntries(select.map((column, i) => [column, row[i]])));
    const unnamed = actions.filter((action) => !action.product_name).flatMap(productsIn);
    const products = taskId === undefined ? await namesOf(workspace, 'product', unnamed) : NO_NAMES;
    return {
      userId: valueText(actions[0].user_id),
      durationMs: Number(durationMs),
      steps: actions.map((action) => toStep(action, products)),
      count: Number(count),
      table,
    };
  }
  throw new ShufflebookError(
    'input',
    reason(
      'RESULTS_REPLACED',
      'The actions of this session are no longer in {table}. Run the analysis again.',
      {
        table: taskId === undefined ? ACTIONS : 'session_detail',
      },
    ),
  );
}
