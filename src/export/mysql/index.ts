// A finished run as a script for MySQL or MariaDB.
import { ShufflebookError, toJson, type Engine, reason } from '../../engine';
import { rowCount, type RunOptions } from '../../ingest';
import { readDocument } from '../../modules/runs/documents';
import { readHistory, type RunEntry } from '../../modules/runs/history';
import { partOf } from '../../modules/runs/result-tables';
import { resultKey, type LargeTable, type StoredResult } from '../../modules/runs/stored-results';
import { tablePieces } from '../rows';
import { literal, quotedName } from './literals';
import { dumpTable, type ResultTable, type Rows, type TableDump } from './table-dump';

export interface MysqlOptions extends RunOptions {
  /** The task_id that the rows get in MySQL. By default the run's own. */
  readonly asTaskId?: number;
}

const BEGINNING = `SET @old_sql_mode = @@sql_mode;
SET sql_mode = 'STRICT_ALL_TABLES,NO_ENGINE_SUBSTITUTION';
SET NAMES utf8mb4;
`;

function utc(time: number | undefined): string | null {
  return time === undefined ? null : new Date(time).toISOString().slice(0, -1).replace('T', ' ');
}

function taskTable(run: RunEntry): ResultTable {
  const row = {
    task_id: run.taskId,
    task_name: run.name,
    create_time: utc(run.createTime),
    start_time: utc(run.startTime),
    finish_time: utc(run.finishTime),
    task_type: run.module,
    task_status: run.status,
    task_param: JSON.stringify(run.param),
  };
  return { name: 'task', columns: Object.keys(row), pieces: [[Object.values(row)]] };
}

/** Read a file at a time, since it can be as large as the log. */
function largeTable(
  engine: Engine,
  taskId: number,
  name: string,
  { count, timeZone }: LargeTable,
  signal?: AbortSignal,
): ResultTable {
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
  const { schema } = part;
  async function* asJson(pieces: ReturnType<typeof tablePieces>): AsyncIterable<Rows> {
    for await (const rows of pieces) {
      yield rows.map((row) => row.map((value, i) => toJson(value, schema[i].type, timeZone)));
    }
  }
  return { name, columns: schema.map(({ name }) => name), pieces: asJson(tablePieces(engine, part, signal)) };
}

async function finishedRun(engine: Engine, taskId: number): Promise<[RunEntry, StoredResult]> {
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

export async function exportMysql(engine: Engine, taskId: number, options: MysqlOptions = {}): Promise<Blob> {
  const [run, stored] = await finishedRun(engine, taskId);
  const { asTaskId = taskId, signal } = options;
  if (!Number.isSafeInteger(asTaskId) || asTaskId < 1) {
    throw new ShufflebookError(
      'parameter',
      reason('INVALID_ARGUMENT', '`asTaskId` must be a whole number from 1, but got {asTaskId}.', {
        asTaskId,
      }),
    );
  }
  const own = await dumpTable(taskTable(run));
  const results: (TableDump & { name: string })[] = [];
  for (const [name, table] of Object.entries(stored.tables)) {
    const rows =
      'query' in table
        ? largeTable(engine, taskId, name, table, signal)
        : { name, columns: table.columns, pieces: [table.rows] };
    results.push({ name, ...(await dumpTable(rows)) });
  }
  const isThisRun = `task_id = @task_id AND create_time = ${literal(utc(run.createTime))}`;
  const parts = [
    `-- The results of a ${run.module} task, from Shufflebook. Load them with: mysql DATABASE < FILE\n`,
    `-- If the database has another task with this id, the load fails. Give another id here.\n`,
    `SET @task_id = ${asTaskId};\n\n${BEGINNING}\n`,
    ...[own, ...results].map(({ definition }) => `${definition}\n`),
    `START TRANSACTION;\nDELETE FROM \`task\` WHERE ${isThisRun};\n`,
    own.inserts,
    `-- Null if that failed, so that a client which goes on after errors changes nothing.\n`,
    `SET @task_id = (SELECT task_id FROM \`task\` WHERE ${isThisRun});\n`,
    ...results.flatMap(({ name, inserts }) => [
      `\nDELETE FROM ${quotedName(name)} WHERE task_id = @task_id;\n`,
      inserts,
    ]),
    '\nCOMMIT;\nSET sql_mode = @old_sql_mode;\n',
  ];
  return new Blob(parts, { type: 'application/sql' });
}
