// Whether two variants gave the same rows: in any order, and with a tolerance for fractions.
import { counted, listOf, phrase, type Json, type Reason } from '../engine';
import type { SqlResult } from '../export/script-result';
import type { Preview } from './api';

/** Rows by table. Code gives one table, without a name. */
export type Result = Readonly<Record<string, readonly Json[]>>;

/** What a variant gave. */
export interface Answer {
  readonly result: Result;
  readonly preview?: Preview;
}

const PREVIEW_ROWS = 50;
/** Sums of doubles differ in their last digits with the order of adding. */
const RELATIVE_TOLERANCE = 1e-9;
const ABSOLUTE_TOLERANCE = 1e-12;
/** Above this many rows of one shape, only neighbours in sorted order are tried as partners. */
const MOST_SEARCHED = 2000;
const NOT_DATA = Symbol('not plain data');

/** Of a statement's result or a program's last value. */
export function answerOf(value: unknown): Answer | undefined {
  const result = resultOf(value);
  if (!result) return undefined;
  const { columns, rows } = isSqlResult(value) ? value : { columns: [], rows: result[''] as Json[][] };
  return { result, preview: { columns, rows: rows.slice(0, PREVIEW_ROWS) } };
}

function resultOfSql({ columns, types, rows }: SqlResult): Result | undefined {
  if (columns.length === 0) return undefined;
  if (!types.some((type) => type.startsWith('decimal'))) return { '': rows };
  const unscaled = (value: Json, i: number): Json =>
    typeof value === 'string' && types[i].startsWith('decimal') ? plainDecimal(value) : value;
  return { '': rows.map((row) => row.map(unscaled)) };
}

/** A program's last value as rows. Undefined if it is no data, such as an RDD without an action. */
export function resultOf(value: unknown): Result | undefined {
  if (value === undefined) return undefined;
  if (isSqlResult(value)) return resultOfSql(value);
  try {
    const data = jsonOf(value);
    return { '': (Array.isArray(data) ? data : [data]).map((row) => (Array.isArray(row) ? row : [row])) };
  } catch (error) {
    if (error === NOT_DATA || error instanceof RangeError) return undefined;
    throw error;
  }
}

export function rowCount(result: Result): number {
  return Object.values(result).reduce((sum, rows) => sum + rows.length, 0);
}

/** In words, or undefined if there is none. */
export function differenceBetween(reference: Result, other: Result): Reason | undefined {
  const names = [...new Set([...Object.keys(reference), ...Object.keys(other)])];
  const parts = names.flatMap((name) => {
    const [expected, actual] = [reference[name] ?? [], other[name] ?? []];
    const matched = matchingRows(expected, actual);
    if (matched === expected.length && matched === actual.length) return [];
    const count = (rows: number): string => rows.toLocaleString('en');
    const [missing, extra] = [expected.length - matched, actual.length - matched];
    const counts = { missing: count(missing), rows: counted(expected.length, 'row'), extra: count(extra) };
    return name
      ? phrase('{name}: {missing} of {rows} missing, {extra} extra', { ...counts, name })
      : phrase('{missing} of {rows} missing, {extra} extra', counts);
  });
  return parts.length > 0 ? listOf(parts, 'CLAUSES') : undefined;
}

function matchingRows(expected: readonly Json[], actual: readonly Json[]): number {
  const [left, right] = [byShape(expected), byShape(actual)];
  let matched = 0;
  for (const [shape, rows] of left) matched += matchingNumbers(rows, right.get(shape) ?? []);
  return matched;
}

/** Groups the rows by their other values, and gives each group's numbers in sorted order. */
function byShape(rows: readonly Json[]): Map<string, number[][]> {
  const shapes = new Map<string, number[][]>();
  for (const row of rows) {
    const numbers: number[] = [];
    const shape = JSON.stringify(row, (_, value: Json) => {
      if (typeof value === 'number') return numbers.push(value) * 0;
      if (typeof value !== 'object' || value === null || Array.isArray(value)) return value;
      return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
    });
    const group = shapes.get(shape);
    if (group) group.push(numbers);
    else shapes.set(shape, [numbers]);
  }
  for (const group of shapes.values()) group.sort(order);
  return shapes;
}

function matchingNumbers(left: readonly number[][], right: readonly number[][]): number {
  const [lone, spare]: number[][][] = [[], []];
  let [i, j, matched] = [0, 0, 0];
  while (i < left.length || j < right.length) {
    const sign = i === left.length ? 1 : j === right.length ? -1 : order(left[i], right[j]);
    if (sign < 0) lone.push(left[i++]);
    else if (sign > 0) spare.push(right[j++]);
    else [i, j, matched] = [i + 1, j + 1, matched + 1];
  }
  // Equality within a tolerance is not transitive, so two matching rows may sort to different places.
  for (const row of lone.length + spare.length > MOST_SEARCHED ? [] : lone) {
    const partner = spare.findIndex((other) => order(row, other) === 0);
    if (partner >= 0) matched += spare.splice(partner, 1).length;
  }
  return matched;
}

function order(a: readonly number[], b: readonly number[]): number {
  const at = a.findIndex((number, i) => !near(number, b[i]));
  return at < 0 ? 0 : a[at] - b[at];
}

function near(a: number, b: number): boolean {
  if (Number.isSafeInteger(a) && Number.isSafeInteger(b)) return a === b;
  return Math.abs(a - b) <= ABSOLUTE_TOLERANCE + RELATIVE_TOLERANCE * Math.max(Math.abs(a), Math.abs(b));
}

/** Without its scale. A fraction stays text, since decimals are exact. */
function plainDecimal(text: string): Json {
  const trimmed = text.includes('.') ? text.replace(/\.?0*$/, '') : text;
  return !trimmed.includes('.') && Number.isSafeInteger(Number(trimmed)) ? Number(trimmed) : trimmed;
}

function isSqlResult(value: unknown): value is SqlResult {
  const { columns, types, rows } = Object(value) as Partial<SqlResult>;
  return [columns, types, rows].every(Array.isArray);
}

function jsonOf(value: unknown): Json {
  if (value === null || value === undefined) return null;
  if (typeof value === 'string' || typeof value === 'boolean') return value;
  if (typeof value === 'number') return Number.isFinite(value) ? value : String(value);
  if (typeof value === 'bigint') return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
  if (typeof value !== 'object') throw NOT_DATA;
  if (value instanceof Date) return value.toJSON();
  if (Symbol.iterator in value) return Array.from(value as Iterable<unknown>, jsonOf);
  if (![Object.prototype, null].includes(Object.getPrototypeOf(value) as object | null)) throw NOT_DATA;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, jsonOf(item)]));
}
