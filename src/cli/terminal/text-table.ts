import stringWidth from 'string-width';
import type { Json } from '../../engine';

export interface Table {
  readonly columns: readonly string[];
  readonly rows: readonly (readonly Json[])[];
}

const GAP = '  ';
const WIDEST_SINGLE_ROW = 100;
const ESCAPES: Record<string, string> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' };

/** Escapes control characters, which would break the layout or start a terminal escape sequence. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, (c) => ESCAPES[c] ?? `\\x${c.charCodeAt(0).toString(16).padStart(2, '0')}`);
}

function cellText(value: Json): string {
  if (value === null) return 'NULL';
  return printable(typeof value === 'object' ? JSON.stringify(value) : String(value));
}

/** Decimals and very large integers arrive as strings. */
function isNumeric(value: Json): boolean {
  return (
    value === null || typeof value === 'number' || (typeof value === 'string' && /^-?[\d.]+$/.test(value))
  );
}

function alignedLines({ columns, rows }: Table): string[] {
  const grid = [columns, ...rows].map((row) => row.map(cellText));
  const widths = columns.map((_, i) =>
    grid.reduce((widest, row) => Math.max(widest, stringWidth(row[i])), 1),
  );
  const toRight = columns.map((_, i) => rows.length > 0 && rows.every((row) => isNumeric(row[i])));
  const rule = widths.map((width) => '-'.repeat(width));
  function pad(text: string, i: number): string {
    const padding = ' '.repeat(widths[i] - stringWidth(text));
    return toRight[i] ? padding + text : text + padding;
  }
  return grid.toSpliced(1, 0, rule).map((row) => row.map(pad).join(GAP).trimEnd());
}

/** Lays a table out for a terminal, where a Chinese character or an emoji takes two cells. */
export function tableLines(table: Table): string[] {
  const { columns, rows } = table;
  if (rows.length !== 1) return alignedLines(table);
  const [row] = rows;
  // A lone text of several lines, such as a plan, keeps them.
  if (row.length === 1 && typeof row[0] === 'string' && row[0].includes('\n')) {
    return row[0].trimEnd().split('\n').map(printable);
  }
  const lines = alignedLines(table);
  if (row.length === 1 || lines[1].length <= WIDEST_SINGLE_ROW) return lines;
  return alignedLines({ columns: ['column', 'value'], rows: columns.map((name, i) => [name, row[i]]) });
}
