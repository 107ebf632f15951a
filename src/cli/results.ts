import type { TaskResult } from '../host/api';
import { counted, print } from './terminal/output';
import { tableLines, type Table } from './terminal/text-table';

export type Format = 'table' | 'json';

const LINES_PER_WRITE = 2000;

export function resultTables(result: TaskResult): [name: string, table: Table][] {
  return Object.entries(result.tables).map(([name, records]) => {
    const columns = result.columns[name];
    return [name, { columns, rows: records.map((record) => columns.map((column) => record[column])) }];
  });
}

/** Prints a table for a person to read, with its number of rows. */
export async function printTable(table: Table, maxRows = Infinity): Promise<void> {
  const lines = tableLines({ columns: table.columns, rows: table.rows.slice(0, maxRows) });
  for (let at = 0; at < lines.length; at += LINES_PER_WRITE) {
    await print(lines.slice(at, at + LINES_PER_WRITE).join('\n'));
  }
  const total = counted(table.rows.length, 'row');
  const cut = table.rows.length > maxRows;
  await print(cut ? `(${maxRows} of ${total}; --out and --format json give them all)\n` : `(${total})\n`);
}
