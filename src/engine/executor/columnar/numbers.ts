// Between Arrow's columns and doubles, in which all arithmetic is done.
import { allocateFresh } from '../../batch/arena';
import type { Column, NumberArray } from '../../batch/batch';
import { bitmap, bytesOf, getBit, layoutOf, setBit, viewAs, wordsOf } from '../../batch/layout';
import { isWorthCopying } from '../../batch/loops';
import type { DataType } from '../../core/types';
import { doubles, ints, onReset } from './work-arrays';
import { Declined, OVERFLOW } from './declined';
import { lengthOf, presentRows, vectorOf, type Computed, type Picked, type Vector } from './vector';
import { greatestOf, isNumber } from '../../functions/columnar/types';
import * as loops from './loops';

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
  if (column.values instanceof BigInt64Array || column.values instanceof Int32Array) {
    const width = column.type.kind === 'decimal' ? 4 : column.values.BYTES_PER_ELEMENT / 4;
    const own = compacted(wordsOf(column).subarray(0, width * column.length), width, rows);
    return loops.readWords(rows.length, width, own.words, own.rows, numbers) ? numbers : undefined;
  }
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

/** A loop gets a copy of all of a column, so a few rows of a long one are copied out of it first. */
export function compacted(
  words: Int32Array,
  width: number,
  rows: Int32Array,
): { words: Int32Array; rows: Int32Array } {
  if (isWorthCopying(rows.length, words.byteLength)) return { words, rows };
  const own = { words: ints(width * rows.length), rows: ints(rows.length) };
  for (let i = 0; i < rows.length; i++) {
    own.rows[i] = rows[i] < 0 ? -1 : i;
    for (let word = 0; word < width && rows[i] >= 0; word++)
      own.words[width * i + word] = words[width * rows[i] + word];
  }
  return own;
}

/** The least and the greatest are infinite if all are null. */
export function summaryOf(numbers: Float64Array): { least: number; greatest: number; nulls: number } {
  const summary = doubles(3);
  loops.summarise(numbers.length, numbers, summary);
  return { least: summary[0], greatest: summary[1], nulls: summary[2] };
}

/** Declines a result that its type cannot hold, or that may have been rounded. */
export function checked(type: DataType, numbers: Float64Array): Computed {
  const { least, greatest } = summaryOf(numbers);
  if (Math.max(-least, greatest) > greatestOf(type)) throw new Declined(OVERFLOW);
  return { type, numbers };
}

export function columnOfNumbers({ type, numbers }: Computed, allocate = allocateFresh): Column {
  const { length } = numbers;
  const layout = layoutOf(type);
  const base =
    summaryOf(numbers).nulls > 0 ? { type, length, validity: validityOf(numbers) } : { type, length };
  if (layout.kind !== 'fixed') {
    const values = bitmap(length);
    for (let i = 0; i < length; i++) if (numbers[i] === 1) setBit(values, i);
    return { ...base, values };
  }
  const values = viewAs<NumberArray>(layout.array, allocate(length * layout.width));
  if (values instanceof BigInt64Array)
    loops.writeWords(length, layout.width / 4, numbers, viewAs(Int32Array, values));
  else values.set(numbers);
  return { ...base, values };
}

function validityOf(numbers: Float64Array): Uint8Array {
  const validity = bitmap(numbers.length);
  for (let i = 0; i < numbers.length; i++) if (!Number.isNaN(numbers[i])) setBit(validity, i);
  return validity;
}
