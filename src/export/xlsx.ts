// Sheets as an Excel workbook. Text is always stored as text, so no value can become a formula.
import writeXlsxFile, { type Cell } from 'write-excel-file/universal';
import { reason, ShufflebookError, type Json } from '../engine';
import type { Sheet, SheetColumn } from './sheet';
import { guessFormat, isNumericType, type ValueFormat } from './value-format';

const MOST_CHARACTERS = 32_767;
/** Excel keeps 15 digits of a number, and shows one of more than 11 with an exponent once its cell is edited. */
const MOST_DIGITS = { number: 15, id: 11 };
const TIME = /^(\d{4}-\d\d-\d\d)(?: (\d\d:\d\d(?::\d\d(?:\.\d+)?)?))?$/;
/** What XML cannot hold or would change, and an underscore that would be read as the start of such an escape. */
const UNSAFE = /[^\t\n\P{Cc}]|[\p{Cs}\p{Noncharacter_Code_Point}\uFFFD]|_(?=x[\da-fA-F]{4}_)/gu;

function textOf(value: Json): string {
  return typeof value === 'object' ? JSON.stringify(value) : String(value);
}

function textCell(value: Json): Cell {
  const text = textOf(value);
  if (text.length > MOST_CHARACTERS) {
    throw new ShufflebookError(
      'parameter',
      reason(
        'TOO_LARGE_FOR_XLSX',
        'A cell of a workbook holds 32,767 characters, and one value has more. Download CSV.',
      ),
    );
  }
  const escape = (unit: string): string =>
    `_x${unit.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}_`;
  // Excel shows only hashes for long text in the format `@`.
  const format = text.length < 256 ? '@' : undefined;
  return {
    type: String,
    value: text.replace(UNSAFE, (found) => found.split('').map(escape).join('')),
    format,
  };
}

/** The wall-clock time, as if it were UTC. Excel has no dates before March 1900. */
function dateOf(value: Json): Date | undefined {
  const [, day, time = '00:00'] = (typeof value === 'string' && TIME.exec(value)) || [];
  const date = new Date(`${day}T${time}Z`);
  return day && day >= '1900-03-01' && date.toJSON()?.startsWith(day) ? date : undefined;
}

function typeOf(values: readonly Json[]): string {
  if (values.every((value) => typeof value === 'number')) return 'double';
  if (!values.every(dateOf)) return 'string';
  return values.every((value) => textOf(value).length === 10) ? 'date' : 'timestamp';
}

function digitsOf(value: Json): number {
  return textOf(value)
    .replace(/\.(\d*?)0*$/, '$1')
    .replace(/\D/g, '')
    .replace(/^0+/, '').length;
}

function numberFormat({ kind, digits, currency }: ValueFormat, whole: boolean): string | undefined {
  const fraction = (count: number): string => (count > 0 ? `.${'0'.repeat(count)}` : '');
  if (kind === 'plain') return whole ? '0' : undefined;
  if (kind === 'percent') return `0${fraction(digits ?? 1)}%`;
  if (kind === 'money') return `#,##0${fraction(digits ?? 2)}${currency ? ` "${currency}"` : ''}`;
  return digits === undefined && !whole ? undefined : `#,##0${fraction(digits ?? 0)}`;
}

/** Makes the cells of a column that has these values, which are not null. */
function cellMaker(column: SheetColumn, values: readonly Json[]): (value: Json) => Cell {
  const type = column.type ?? typeOf(values);
  if (type === 'date' || type.startsWith('timestamp')) {
    const format = type === 'date' ? 'yyyy-mm-dd' : 'yyyy-mm-dd hh:mm:ss';
    return (value) => (dateOf(value) ? { type: Date, value: dateOf(value), format } : textCell(value));
  }
  if (!isNumericType(type))
    return (value) => (typeof value === 'boolean' ? { type: Boolean, value } : textCell(value));
  const shown = column.format ?? guessFormat(column.name, values);
  const whole = values.every((value) => Number.isInteger(Number(value)));
  if (shown.kind === 'plain' && whole && values.some((value) => digitsOf(value) > MOST_DIGITS.id))
    return textCell;
  const format = numberFormat(shown, whole);
  const exact = type !== 'double' && type !== 'float';
  return (value) =>
    !Number.isFinite(Number(value)) || ((exact || whole) && digitsOf(value) > MOST_DIGITS.number)
      ? textCell(value)
      : { type: Number, value: Number(value), format };
}

/** Excel wants names that differ, have at most 31 characters, and lack a few signs. */
function sheetNames(sheets: readonly Sheet[]): string[] {
  const taken = new Set(['history']);
  return sheets.map(({ name }) => {
    const stem = name.replace(/[[\]/\\:*?'\p{C}]+/gu, ' ').trim() || 'Sheet';
    for (let n = 1; ; n++) {
      const end = n > 1 ? ` ${n}` : '';
      const free = stem.slice(0, 31 - end.length).replace(/\p{Cs}$/u, '') + end;
      if (taken.has(free.toLowerCase())) continue;
      taken.add(free.toLowerCase());
      return free;
    }
  });
}

export function xlsxFile(sheets: readonly Sheet[]): Promise<Blob> {
  const names = sheetNames(sheets);
  const contents = sheets.map(({ columns, rows }, s) => {
    const values = columns.map((_, c) => rows.map((row) => row[c] ?? null).filter((value) => value !== null));
    const makers = columns.map((column, c) => cellMaker(column, values[c]));
    const widthOf = (c: number): number =>
      Math.max(columns[c].name.length, ...values[c].slice(0, 200).map((value) => textOf(value).length));
    return {
      sheet: names[s],
      stickyRowsCount: 1,
      columns: columns.map((_, c) => ({ width: Math.min(60, widthOf(c) + 4) })),
      data: [
        columns.map(({ name }): Cell => ({ ...(textCell(name) as object), fontWeight: 'bold' })),
        ...rows.map((row) => makers.map((make, c) => ((row[c] ?? null) === null ? null : make(row[c])))),
      ],
    };
  });
  return writeXlsxFile(contents).toBlob();
}
