// Between Arrow's columns and doubles, in which all arithmetic is done.
import { allocateFresh } from '../../batch/arena';
import type { Column, NumberArray } from '../../batch/batch';
import { bitmap, bytesOf, getBit, layoutOf, setBit, viewAs, wordsOf } from '../../batch/layout';
import type { DataType } from '../../core/types';
import { doubles, onReset } from './work-arrays';
import { Declined, OVERFLOW } from './declined';
import { lengthOf, presentRows, vectorOf, type Computed, type Picked, type Vector } from './vector';
import { greatestOf, isNumber } from '../../functions/columnar/types';

export const WORD = 2 ** 32;

/** Several functions often read one column. Work arrays do not outlast the task, so nor may these. */
let converted = new WeakMap<Picked, Float64Array | undefined>();
onReset(() => (converted = new WeakMap()));

/** Undefined for other types, and if a value is not finite or has more bits than a double. */
export function exactNumbers(vector: Vector): Float64Array | undefined {
  if ('numbers' in vector) return vector.numbers;
  if (!converted.has(vector)) converted.set(vector, isNumber(vector.type) ? convert(vector) : undefined);
  return converted.get(vector);
}

function convert(vector: Picked): Float64Array | undefined {
  const { column } = vector;
  if (vector.constant) {
    const only = convert(vectorOf(column));
    return only && doubles(lengthOf(vector)).fill(only[0]);
  }
  const rows = presentRows(vector);
  const numbers = doubles(rows.length);
  if (column.type.kind === 'decimal') return readDecimals(wordsOf(column), rows, numbers);
  if (column.values instanceof BigInt64Array) return readLongs(wordsOf(column), rows, numbers);
  if (column.values instanceof Int32Array) return readInts(column.values, rows, numbers);
  const values = column.values as ArrayLike<number>;
  const bits = column.type.kind === 'boolean' ? bytesOf(column) : undefined;
  for (let i = 0; i < rows.length; i++) {
    numbers[i] = rows[i] < 0 ? NaN : bits ? +getBit(bits, rows[i]) : values[rows[i]];
    if (rows[i] >= 0 && !Number.isFinite(numbers[i])) return undefined;
  }
  return numbers;
}

export function numbersOf(vector: Vector): Float64Array {
  const numbers = exactNumbers(vector);
  if (!numbers) throw new Declined('A number is NaN or infinite, or has more than 53 bits.');
  return numbers;
}

function readInts(values: Int32Array, rows: Int32Array, numbers: Float64Array): Float64Array {
  for (let i = 0; i < rows.length; i++) numbers[i] = rows[i] < 0 ? NaN : values[rows[i]];
  return numbers;
}

function readLongs(words: Int32Array, rows: Int32Array, numbers: Float64Array): Float64Array | undefined {
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i];
    const value = row < 0 ? NaN : words[2 * row + 1] * WORD + (words[2 * row] >>> 0);
    if (Math.abs(value) > Number.MAX_SAFE_INTEGER) return undefined;
    numbers[i] = value;
  }
  return numbers;
}

/** The high half of one that has at most 53 bits only repeats its sign. */
function readDecimals(words: Int32Array, rows: Int32Array, numbers: Float64Array): Float64Array | undefined {
  for (let i = 0; i < rows.length; i++) {
    const at = rows[i] << 2;
    if (at < 0) {
      numbers[i] = NaN;
      continue;
    }
    const high = words[at + 1];
    const value = high * WORD + (words[at] >>> 0);
    const beyond = (words[at + 2] ^ (high >> 31)) | (words[at + 3] ^ (high >> 31));
    if (beyond !== 0 || Math.abs(value) > Number.MAX_SAFE_INTEGER) return undefined;
    numbers[i] = value;
  }
  return numbers;
}

/** The least and the greatest, which are infinite if all are null. */
export function boundsOf(numbers: Float64Array): [least: number, greatest: number] {
  let [least, greatest] = [Infinity, -Infinity];
  for (let i = 0; i < numbers.length; i++) {
    if (numbers[i] < least) least = numbers[i];
    if (numbers[i] > greatest) greatest = numbers[i];
  }
  return [least, greatest];
}

/** Declines a result that its type cannot hold, or that may have been rounded. */
export function checked(type: DataType, numbers: Float64Array): Computed {
  const greatest = greatestOf(type);
  for (let i = 0; i < numbers.length; i++) if (Math.abs(numbers[i]) > greatest) throw new Declined(OVERFLOW);
  return { type, numbers };
}

export function columnOfNumbers({ type, numbers }: Computed, allocate = allocateFresh): Column {
  const { length } = numbers;
  const layout = layoutOf(type);
  const base = numbers.includes(NaN) ? { type, length, validity: validityOf(numbers) } : { type, length };
  if (layout.kind !== 'fixed') {
    const values = bitmap(length);
    for (let i = 0; i < length; i++) if (numbers[i] === 1) setBit(values, i);
    return { ...base, values };
  }
  const values = viewAs<NumberArray>(layout.array, allocate(length * layout.width));
  if (values instanceof BigInt64Array) writeLongs(numbers, viewAs(Int32Array, values), layout.width / 4);
  else values.set(numbers);
  return { ...base, values };
}

function validityOf(numbers: Float64Array): Uint8Array {
  const validity = bitmap(numbers.length);
  for (let i = 0; i < numbers.length; i++) if (!Number.isNaN(numbers[i])) setBit(validity, i);
  return validity;
}

/** Each in `width` words, which is four for a decimal. */
export function writeLongs(numbers: Float64Array, words: Int32Array, width: number): void {
  for (let i = 0, at = 0; i < numbers.length; i++, at += width) {
    const high = Math.floor(numbers[i] / WORD);
    words[at] = numbers[i] - high * WORD;
    words[at + 1] = high;
    if (width === 4) words[at + 2] = words[at + 3] = high >> 31;
  }
}
