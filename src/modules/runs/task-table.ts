// The `task` table is the history's copy for SQL.
import {
  BIGINT,
  STRING,
  TIMESTAMP,
  type Engine,
  type Session,
  type TableInfo,
  type Value,
} from '../../engine';
import { claimName, originProperties } from '../../ingest';
import { readHistory, type History, type RunEntry } from './history';

export const TASK_TABLE = 'task';

const SCHEMA = [
  { name: 'task_id', type: BIGINT },
  { name: 'task_name', type: STRING },
  { name: 'create_time', type: TIMESTAMP },
  { name: 'start_time', type: TIMESTAMP },
  { name: 'finish_time', type: TIMESTAMP },
  { name: 'task_type', type: STRING },
  { name: 'task_status', type: STRING },
  { name: 'task_param', type: STRING },
];

function toRow({
  taskId,
  name,
  createTime,
  startTime,
  finishTime,
  module,
  status,
  param,
}: RunEntry): Value[] {
  const times = [createTime, startTime, finishTime].map((time) =>
    time === undefined ? null : BigInt(time) * 1000n,
  );
  return [BigInt(taskId), name, ...times, module, status, JSON.stringify(param)];
}

/** Never throws: what it copies is already stored, and the next run to end brings the table up to date. */
export async function refreshTaskTable(engine: Engine): Promise<void> {
  let done = false;
  while (!done) done = await copyHistory(engine).catch(() => true);
}

/** False if the history changed meanwhile. */
async function copyHistory(engine: Engine): Promise<boolean> {
  const session = engine.session.newSession();
  try {
    const copyOf = await draftTaskTable(engine, session, await readHistory(engine.catalog));
    let put: TableInfo[] = [];
    await engine.catalog.update(async (stored) => ({ put: (put = copyOf(await readHistory(stored))) }));
    return put.length > 0;
  } finally {
    session.close();
  }
}

/** Gives a function that has the table for this very history, and nothing for another. The session holds its files. */
export async function draftTaskTable(
  engine: Engine,
  session: Session,
  history: History,
): Promise<(current: History) => TableInfo[]> {
  claimName(engine, TASK_TABLE, 'result');
  const table = await session.writeRows(
    TASK_TABLE,
    SCHEMA,
    history.entries.map(toRow),
    originProperties('result'),
  );
  return (current) => (JSON.stringify(current) === JSON.stringify(history) ? [table] : []);
}
