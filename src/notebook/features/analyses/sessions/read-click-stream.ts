import { ShufflebookError, reason } from '../../../../engine';
import type { Shufflebook } from '../../../../host/api';
import { stringLiteral } from '../../../../modules/script/sql-text';
import { clickStream, wallClock, type ClickStream } from './results';

const MOST_ACTIONS = 2000;

export interface SessionActions extends ClickStream {
  /** The number of actions in the session. `steps` may hold only the first of them. */
  readonly count: number;
  readonly table: string;
}

/** An analysis run's rows move to another table when the types of the ids change, so there may be several to look in. */
export async function readClickStream(
  engine: Shufflebook,
  taskId: number,
  sessionId: string,
): Promise<SessionActions> {
  const tables = (await engine.tables()).filter(({ name }) =>
    /^session_detail(_until_task_\d+)?$/.test(name),
  );
  for (const { name: table } of tables) {
    const from = `FROM ${table} WHERE task_id = ${taskId} AND session_id = ${stringLiteral(sessionId)}`;
    const [[count, first, last]] = (
      await engine.sql(`SELECT count(*), min(action_time), max(action_time) ${from}`)
    ).rows;
    if (count === 0) continue;
    const { columns, rows } = await engine.sql(
      `SELECT * ${from} ORDER BY action_time, seq LIMIT ${MOST_ACTIONS}`,
    );
    const actions = rows.map((row) => Object.fromEntries(columns.map((column, i) => [column, row[i]])));
    const durationMs = wallClock(last) - wallClock(first);
    return { ...clickStream(actions, sessionId), durationMs, count: Number(count), table };
  }
  throw new ShufflebookError(
    'input',
    reason(
      'RESULTS_REPLACED',
      'The actions of task {taskId} are no longer in session_detail. Run it again.',
      { taskId },
    ),
  );
}
