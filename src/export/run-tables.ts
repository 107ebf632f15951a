// The stored result tables of a finished analysis run.
import { reason, ShufflebookError, type Engine } from '../engine';
import { rowCount } from '../ingest';
import { readDocument } from '../modules/runs/documents';
import { readHistory, type RunEntry } from '../modules/runs/history';
import { partOf } from '../modules/runs/result-tables';
import { resultKey, type StoredResult } from '../modules/runs/stored-results';
import { asJson, tablePieces } from './rows';
import type { SheetRows } from './sheet';

export interface RunTable {
  readonly name: string;
  readonly columns: readonly string[];
  readonly count: number;
  readonly pieces: AsyncIterable<SheetRows> | Iterable<SheetRows>;
}

export async function finishedRun(engine: Engine, taskId: number): Promise<[RunEntry, StoredResult]> {
  const run = (await readHistory(engine.catalog)).entries.find((entry) => entry.taskId === taskId);
  if (!run)
    throw new ShufflebookError(
      'parameter',
      reason('TASK_NOT_FOUND', 'There is no task {taskId}.', { taskId }),
    );
  const stored = await readDocument<StoredResult>(engine.catalog, resultKey(taskId));
  if (stored) return [run, stored];
  throw new ShufflebookError(
    'parameter',
    reason('NO_STORED_RESULTS', 'Task {taskId} is {status}, and has no stored results.', {
      taskId,
      status: run.status,
    }),
  );
}

/** A large one is read a file at a time, since it can be as large as the log. */
export function runTable(
  engine: Engine,
  { taskId, tables }: StoredResult,
  name: string,
  signal?: AbortSignal,
): RunTable {
  const table = tables[name];
  if (!('query' in table))
    return { name, columns: table.columns, count: table.rows.length, pieces: [table.rows] };
  const { count, timeZone } = table;
  const part = partOf(engine.catalog.tables(), name, taskId);
  if (!part || rowCount(part) !== count) {
    throw new ShufflebookError(
      'storage',
      reason('RESULTS_REPLACED', 'The rows of task {taskId} are no longer in {name}. Run it again.', {
        taskId,
        name,
      }),
    );
  }
  const pieces = asJson(part.schema, tablePieces(engine, part, signal), timeZone);
  return { name, columns: part.schema.map(({ name }) => name), count, pieces };
}
