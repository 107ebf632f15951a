// A finished run as a script for MySQL or MariaDB.
import { ShufflebookError, type Engine, reason } from '../../engine';
import type { RunOptions } from '../../ingest';
import type { RunEntry } from '../../modules/runs/history';
import { finishedRun, runTable } from '../run-tables';
import { literal, quotedName } from './literals';
import { TASK_COLUMNS } from './schema';
import { dumpTable, type ResultTable, type TableDump } from './table-dump';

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
  const times = [run.createTime, run.startTime, run.finishTime].map(utc);
  const row = [run.taskId, run.name, ...times, run.module, run.status, JSON.stringify(run.param)];
  return { name: 'task', columns: ['task_id', ...TASK_COLUMNS], pieces: [[row]] };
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
  for (const name of Object.keys(stored.tables))
    results.push({ name, ...(await dumpTable(runTable(engine, stored, name, signal))) });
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
