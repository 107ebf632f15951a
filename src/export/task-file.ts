// A finished analysis run as a spreadsheet.
import { countOf, reason, ShufflebookError, type Engine, type Json } from '../engine';
import type { RunOptions } from '../ingest';
import { csvFile } from './csv';
import { sheetOf } from './rows';
import { finishedRun, runTable } from './run-tables';
import { aboutSheet, fitsWorkbook, type Sheet } from './sheet';

export interface TaskFileOptions extends RunOptions {
  /** One result table. Without it, a workbook has them all. */
  readonly table?: string;
}

export async function exportTask(
  engine: Engine,
  taskId: number,
  format: 'csv' | 'xlsx',
  { table, signal }: TaskFileOptions = {},
): Promise<Blob> {
  const [run, stored] = await finishedRun(engine, taskId);
  const all = Object.keys(stored.tables);
  if (table === undefined ? format !== 'xlsx' : !all.includes(table) || !['csv', 'xlsx'].includes(format)) {
    throw new ShufflebookError(
      'parameter',
      reason('INVALID_ARGUMENT', 'Ask for xlsx, or for csv or xlsx with one of the tables {tables}.', {
        tables: all.join(', '),
      }),
    );
  }
  const about: Json[][] = [
    ['Task', `${taskId}. ${run.name}`],
    ['Analysis', run.module],
    ['Ran at (UTC)', new Date(run.startTime ?? run.createTime).toISOString().slice(0, 19).replace('T', ' ')],
    ...Object.entries(run.param),
    ...stored.warnings.map((warning) => ['Warning', warning]),
  ];
  const sheets: Sheet[] = [];
  for (const name of table === undefined ? all : [table]) {
    const { columns: names, count, pieces } = runTable(engine, stored, name, signal);
    const columns = names.map((column) => ({ name: column }));
    if (format === 'csv') return csvFile(columns, pieces);
    if (table === undefined && !fitsWorkbook(count, columns.length))
      about.push([
        'Left out',
        `${name} has ${countOf(count, 'row')}, too many for a workbook. Download it as CSV.`,
      ]);
    else sheets.push(await sheetOf(name, columns, pieces));
  }
  return (await import('./xlsx')).xlsxFile([...sheets, aboutSheet(about)]);
}
