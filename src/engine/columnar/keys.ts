// Keys of any number of columns, for groups and joins.
import type { DataType } from '../data/types';
import { ints } from './arena';
import { FIRST_TABLE_SIZE, mostCodes, type Coded } from './codes';
import { codeIntegers } from './integer-codes';
import { isNumber } from './numbers';
import { PairTable } from './pair-table';
import { codeTexts } from './text-codes';
import type { Vector } from './vector';

export interface CodedKeys extends Pick<Coded<never>, 'codes' | 'count'> {
  /** -1 for a key that has no code. A null has one only where `nullSafe` says so. */
  find(keys: readonly Vector[], nullSafe: readonly boolean[], length: number): Int32Array;
}

export interface Groups {
  /** Each row's group. They are numbered as they first appear. */
  readonly ids: Int32Array;
  readonly count: number;
  readonly firstRows: Int32Array;
}

export function isText({ kind }: DataType): boolean {
  return kind === 'string' || kind === 'binary';
}

export function canBeKey(type: DataType): boolean {
  return isText(type) || (isNumber(type) && type.kind !== 'double');
}

export function codeKeys(keys: readonly Vector[], length: number): CodedKeys {
  const last = keys.length - 1;
  if (last < 0) return { codes: ints(length).fill(0), count: 1, find: (_, __, rows) => ints(rows).fill(0) };
  const own = (isText(keys[last].type) ? codeTexts : codeIntegers)(keys[last]);
  const findOwn: CodedKeys['find'] = (others, nullSafe) => own.find(others[last], nullSafe[last] ? 0 : -1);
  if (last === 0) return { ...own, find: findOwn };
  const before = codeKeys(keys.slice(0, last), length);
  const dense = before.count * own.count <= mostCodes(length);
  const table = dense ? undefined : new PairTable(Math.min(length, FIRST_TABLE_SIZE));
  const pair = (a: Int32Array, b: Int32Array, adds: boolean): Int32Array =>
    table ? pairsInTable(a, b, table, adds) : pairsInGrid(a, b, own.count);
  const codes = pair(before.codes, own.codes, true);
  return {
    codes,
    count: table ? table.size + 1 : before.count * own.count,
    find: (...given) => pair(before.find(...given), findOwn(...given), false),
  };
}

/** Without keys there is one group, even of no rows. */
export function groupsOf(keys: readonly Vector[], length: number): Groups {
  const { codes: ids, count: codeCount } = codeKeys(keys, length);
  if (keys.length === 0) return { ids, count: 1, firstRows: ints(1).fill(0) };
  const idOfCode = ints(codeCount).fill(-1);
  const firstRows = ints(Math.min(length, codeCount));
  let count = 0;
  for (let i = 0; i < length; i++) {
    const code = ids[i];
    if (idOfCode[code] < 0) {
      firstRows[count] = i;
      idOfCode[code] = count++;
    }
    ids[i] = idOfCode[code];
  }
  return { ids, count, firstRows: firstRows.subarray(0, count) };
}

/** The rows by code, each code's in their order, and where each code's start. */
export function rowsByCode(codes: Int32Array, count: number): { rows: Int32Array; starts: Int32Array } {
  const starts = ints(count + 2).fill(0);
  for (let i = 0; i < codes.length; i++) starts[codes[i] + 2]++;
  for (let code = 2; code < starts.length; code++) starts[code] += starts[code - 1];
  const rows = ints(codes.length);
  for (let i = 0; i < codes.length; i++) rows[starts[codes[i] + 1]++] = i;
  return { rows, starts };
}

/** Like `pairsInTable`, it overwrites `a`. */
function pairsInGrid(a: Int32Array, b: Int32Array, width: number): Int32Array {
  for (let i = 0; i < a.length; i++) a[i] = (a[i] | b[i]) < 0 ? -1 : a[i] * width + b[i];
  return a;
}

function pairsInTable(a: Int32Array, b: Int32Array, table: PairTable, adds: boolean): Int32Array {
  for (let i = 0, lastA = -1, lastB = -1, code = -1; i < a.length; i++) {
    if (a[i] !== lastA || b[i] !== lastB) {
      lastA = a[i];
      lastB = b[i];
      code = adds ? table.add(lastA, lastB) : table.find(lastA, lastB) || -1;
    }
    a[i] = code;
  }
  return a;
}
