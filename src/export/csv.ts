import type { Json } from '../engine';
import type { SheetColumn, SheetRows } from './sheet';

/** Without it Excel reads UTF-8 in the system's code page. */
const BYTE_ORDER_MARK = '\uFEFF';
const NEGATIVE_NUMBER = /^-\d+(\.\d+)?(e[+-]?\d+)?$/i;
/** Spreadsheets skip leading white space, and some read the full-width signs as the plain ones. */
const FORMULA = /^[\t\r]|^\s*[=+\-@＝＋－＠]/;
/** In some languages a spreadsheet splits at semicolons or tabs, and the rest could then be a formula. */
const NEEDS_QUOTES = /[",;\t\r\n]|^$/;

function csvCell(value: Json): string {
  if (value === null) return '';
  if (typeof value === 'number' || typeof value === 'boolean') return String(value);
  const text = typeof value === 'string' ? value : JSON.stringify(value);
  const inert = FORMULA.test(text) && !NEGATIVE_NUMBER.test(text) ? `'${text}` : text;
  return NEEDS_QUOTES.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

/** Rows as CSV. Text that a spreadsheet would run as a formula gets a leading apostrophe. */
export function csvLines(rows: SheetRows): string {
  return rows.map((row) => `${row.map(csvCell).join(',')}\n`).join('');
}

export async function csvFile(
  columns: readonly SheetColumn[],
  pieces: AsyncIterable<SheetRows> | Iterable<SheetRows>,
): Promise<Blob> {
  const parts = [new Blob([BYTE_ORDER_MARK, csvLines([columns.map(({ name }) => name)])])];
  for await (const rows of pieces) parts.push(new Blob([csvLines(rows)]));
  return new Blob(parts, { type: 'text/csv' });
}
