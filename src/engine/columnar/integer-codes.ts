// Codes for integers: their distance from the least if they lie close together, and otherwise their number in a table.
import { wordsOf } from '../data/layout';
import { INT } from '../data/types';
import { ints } from './arena';
import { FIRST_TABLE_SIZE, mostCodes, type Coded } from './codes';
import { asPicked } from './materialise';
import { numbersOf } from './numbers';
import { PairTable } from './pair-table';
import { presentRows, type Vector } from './vector';

interface Words {
  readonly words: Int32Array;
  /** Whether a value has two. */
  readonly wide: boolean;
  readonly rows: Int32Array;
}

export function codeIntegers(vector: Vector): Coded<Vector> {
  const own = wordsIn(vector);
  const [least, greatest] = bounds(own);
  if (greatest - least < mostCodes(own.rows.length)) {
    const find = (words: Words, ofNull: number): Int32Array => distances(words, least, greatest, ofNull);
    const count = greatest - least + 2;
    return { codes: find(own, 0), count, find: (other, ofNull) => find(wordsIn(other), ofNull) };
  }
  const table = new PairTable(Math.min(own.rows.length, FIRST_TABLE_SIZE));
  const codes = lookUp(own, table, true, 0);
  return {
    codes,
    count: table.size + 1,
    find: (other, ofNull) => lookUp(wordsIn(other), table, false, ofNull),
  };
}

function wordsIn(vector: Vector): Words {
  const small = ['boolean', 'tinyint', 'smallint'].includes(vector.type.kind);
  const picked = asPicked(small ? { type: INT, numbers: numbersOf(vector) } : vector);
  const { column } = picked;
  return { words: wordsOf(column), wide: column.values instanceof BigInt64Array, rows: presentRows(picked) };
}

/** Infinitely far apart once a value needs its high word. */
function bounds({ words, wide, rows }: Words): [least: number, greatest: number] {
  let least = 2 ** 31 - 1;
  let greatest = -(2 ** 31);
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i];
    if (row < 0) continue;
    const value = words[wide ? 2 * row : row];
    if (wide && words[2 * row + 1] !== value >> 31) return [-Infinity, Infinity];
    if (value < least) least = value;
    if (value > greatest) greatest = value;
  }
  return least <= greatest ? [least, greatest] : [0, 0];
}

function distances(
  { words, wide, rows }: Words,
  least: number,
  greatest: number,
  ofNull: number,
): Int32Array {
  const codes = ints(rows.length);
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i];
    if (row < 0) {
      codes[i] = ofNull;
      continue;
    }
    const value = words[wide ? 2 * row : row];
    const within = value >= least && value <= greatest && (!wide || words[2 * row + 1] === value >> 31);
    codes[i] = within ? value - least + 1 : -1;
  }
  return codes;
}

/** Neighbours often share a key, which is then looked up once. */
function lookUp({ words, wide, rows }: Words, table: PairTable, adds: boolean, ofNull: number): Int32Array {
  const codes = ints(rows.length);
  let [lastLow, lastHigh, code] = [0, 0, 0];
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i];
    if (row < 0) {
      codes[i] = ofNull;
      continue;
    }
    const low = words[wide ? 2 * row : row];
    const high = wide ? words[2 * row + 1] : 0;
    if (low !== lastLow || high !== lastHigh || code === 0) {
      code = adds ? table.add(low, high) : table.find(low, high) || -1;
      lastLow = low;
      lastHigh = high;
    }
    codes[i] = code;
  }
  return codes;
}
