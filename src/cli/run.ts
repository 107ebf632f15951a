import { dirname } from 'node:path';
import { ShufflebookError, type Json, reason } from '../engine';
import type { InputFile, ModuleName, Shufflebook, TaskResult } from '../host/api';
import { INPUT_FLAGS } from '../ingest';
import { checkRun } from '../modules';
import type { Pair } from './arguments';
import { withCluster, type ClusterOptions } from './cluster';
import { importOrAsk, withCorrections, type CorrectionOptions } from './corrections';
import { inputFiles, makeFolder, writeBlob, writeCsv } from './files';
import { print, tell, warn } from './terminal/output';
import { printTable, resultTables, type Format } from './results';
import type { Table } from './terminal/text-table';

const ROWS_SHOWN = 20;

export interface AnalysisOptions
  extends ClusterOptions, CorrectionOptions, Partial<Record<(typeof INPUT_FLAGS)[number][0], string[]>> {
  readonly param?: Record<string, Json>;
  readonly strategy?: string;
}

interface RunOptions extends AnalysisOptions {
  readonly metrics?: boolean;
  readonly out?: string;
  readonly mysql?: string;
  readonly xlsx?: string;
  readonly taskId?: number;
  readonly format: Format;
}

function taskMetrics(shufflebook: Shufflebook, result: TaskResult): Promise<Table> {
  const jobIds = result.events.flatMap(({ kind, record }) => (kind === 'job' ? [record.jobId] : []));
  return shufflebook.sql(`
    SELECT * FROM system.tasks
    WHERE job_id IN (${jobIds.join(', ') || 'NULL'})
    ORDER BY job_id, stage_id, partition_id, attempt`);
}

function records({ columns, rows }: Table): Record<string, Json>[] {
  return rows.map((row) => Object.fromEntries(columns.map((column, i) => [column, row[i]])));
}

export function flaggedPaths(options: AnalysisOptions): Pair[] {
  return INPUT_FLAGS.flatMap(([flag, table]) => (options[flag] ?? []).map((path): Pair => [table, path]));
}

/** Checks the command's arguments, and gives the analysis's input files. */
export async function analysisFiles(module: ModuleName, options: AnalysisOptions): Promise<InputFile[]> {
  const { analysis } = checkRun(module, options.param, options.strategy);
  for (const [flag, table] of INPUT_FLAGS) {
    if (table === analysis.log && !options[flag])
      throw new ShufflebookError(
        'parameter',
        reason('MISSING_INPUT', 'The module `{module}` needs --{flag} <path>.', { module, flag }),
      );
  }
  return withCorrections(await inputFiles(flaggedPaths(options)), options);
}

export async function run(module: ModuleName, options: RunOptions): Promise<void> {
  const { param = {}, strategy, out, mysql, xlsx } = options;
  if (options.taskId !== undefined && mysql === undefined)
    throw new ShufflebookError(
      'parameter',
      reason('INVALID_OPTION', '--task-id is for the dump, so it needs --mysql <file>.'),
    );
  const files = await analysisFiles(module, options);
  if (out !== undefined) await makeFolder(out);
  for (const file of [mysql, xlsx]) if (file !== undefined) await makeFolder(dirname(file));

  await withCluster(options, async (shufflebook) => {
    const report = await importOrAsk(shufflebook, files);
    report.warnings.forEach(warn);
    const result = await shufflebook.run(module, param, { strategy });
    result.warnings.forEach(warn);
    const tables = resultTables(result);
    const tasks = options.metrics ? await taskMetrics(shufflebook, result) : undefined;

    if (out !== undefined) {
      for (const [name, { columns, rows }] of tables) await writeCsv(out, name, columns, [rows]);
    }
    if (xlsx !== undefined) {
      await writeBlob(xlsx, await shufflebook.exportTask(result.taskId, 'xlsx'));
      tell(`Wrote ${xlsx}`);
    }
    if (mysql !== undefined) {
      // Each call has a catalog of its own, so its task_id is always 1, and two dumps would collide.
      const asTaskId = options.taskId ?? Date.now();
      await writeBlob(mysql, await shufflebook.exportMysql(result.taskId, { asTaskId }));
      tell(`Wrote task ${asTaskId} to ${mysql}`);
    }
    if (options.format === 'json') {
      const warnings = [...report.warnings, ...result.warnings];
      return print(JSON.stringify({ tables: result.tables, warnings, tasks: tasks && records(tasks) }));
    }
    for (const [name, table] of tables) {
      await print(name);
      await printTable(table, ROWS_SHOWN);
    }
    if (tasks) {
      await print('system.tasks');
      await printTable(tasks);
    }
  });
}
