// Dictionary encoding of a large column with few distinct values. A test is then made once for each value.
import type { Column } from '../../batch/batch';
import { wordsOf } from '../../batch/layout';
import { columnOf } from './materialise';
import { columnOfNumbers, summaryOf } from './numbers';
import { isText } from '../../functions/columnar/types';
import { codeTexts } from './text-codes';
import { isTransient, lengthOf, pickInts, readsMuch, vectorOf, type Picked, type Vector } from './vector';
import { range } from '../../batch/counting';
import { doubles, ints } from './work-arrays';
import * as loops from './loops';

const LEAST_ROWS = 4096;
/** Indexes have 16 bits. */
const MOST_VALUES = 2 ** 16;
const SAMPLES = 64;
/** Up to here, unused values cost too little to leave out. */
const FEW_VALUES = 256;

export interface Dictionary {
  /** Null is the first. Not every value need occur. */
  readonly values: Picked;
  /** Indexed by row + 1, so that the row -1 finds null's index. */
  readonly places: Uint16Array | Int32Array;
}

/** For as long as the executor keeps the column. */
const dictionaries = new WeakMap<Column, Dictionary | undefined>();
/** The same for vectors that repeat their column's rows. */
const ofRepeated = new WeakMap<Column, Dictionary | undefined>();

/** For a key. Undefined unless it has fewer values than the vector has rows. */
export function dictionaryOf(vector: Vector): Dictionary | undefined {
  if ('numbers' in vector) return undefined;
  const [{ column }, length] = [vector, lengthOf(vector)];
  const repeated = repeatsRows(vector);
  const known = repeated ? ofRepeated : dictionaries;
  if (!known.has(column) && paysToEncode(vector))
    known.set(column, isText(column.type) ? ofTexts(column, repeated) : ofSmallIntegers(column));
  const dictionary = known.get(column);
  return dictionary && lengthOf(dictionary.values) < length ? dictionary : undefined;
}

/** Whether `dictionaryOf` would make one for it, whatever earlier tasks have left. */
export function paysToEncode(vector: Picked): boolean {
  return (
    repeatsRows(vector) ||
    (vector.column.length >= LEAST_ROWS && readsMuch(vector) && !isTransient(vector.column))
  );
}

/** As a join does with a small table's rows. However many values the column has, the vector then repeats them. */
function repeatsRows(vector: Picked): boolean {
  return lengthOf(vector) >= Math.max(LEAST_ROWS, 2 * vector.column.length);
}

/** Computed integers from a narrow range, as the rows of a column that lists it. Any other vector stays as it is. */
export function enumerated(vector: Vector): Vector {
  if (!('numbers' in vector) || vector.numbers.length < LEAST_ROWS) return vector;
  const { type, numbers } = vector;
  const { least, greatest } = summaryOf(numbers);
  if (least > greatest || 2 * (greatest - least + 2) > numbers.length) return vector;
  const listed = doubles(greatest - least + 2);
  for (let place = 0; place < listed.length; place++) listed[place] = place === 0 ? NaN : least + place - 1;
  const column = columnOfNumbers({ type, numbers: listed });
  const places = new Int32Array(listed.length + 1);
  places.set(range(0, listed.length), 1);
  ofRepeated.set(column, { values: vectorOf(column), places });
  const rows = ints(numbers.length);
  loops.placeNumbers(rows.length, least - 1, numbers, rows);
  return { type, column, rows };
}

/** A number for each row, from a function that depends on nothing but each value. */
export function byValue(vector: Vector, numbers: (values: Vector) => Int32Array): Int32Array {
  const dictionary = dictionaryOf(vector);
  return dictionary ? spread(numbers(dictionary.values), dictionary, vector) : numbers(vector);
}

/** For each of the vector's rows, the number that its value has. */
export function spread(numbers: Int32Array, dictionary: Dictionary, vector: Vector): Int32Array {
  return pickInts(numbers, placesOf(dictionary, vector));
}

/** Each row's dictionary index, which serves as its code. With the codes of an `earlier` key, it is a code for both. */
export function placesOf({ places, values }: Dictionary, vector: Vector, earlier?: Int32Array): Int32Array {
  const rows = rowNumbersOf(vector);
  const [factor, target] = [earlier ? lengthOf(values) : 0, ints(rows.length)];
  loops.addPlaces(rows.length, factor, places.BYTES_PER_ELEMENT, places, rows, earlier ?? target, target);
  return target;
}

function rowNumbersOf(vector: Vector): Int32Array {
  return ('rows' in vector && vector.rows) || range(0, lengthOf(vector));
}

function ofTexts(column: Column, repeated: boolean): Dictionary | undefined {
  const whole = vectorOf(column);
  if (!repeated && !looksRepetitive(whole)) return undefined;
  const { codes, count, examples } = codeTexts(whole);
  const places = new (count > MOST_VALUES ? Int32Array : Uint16Array)(column.length + 1);
  places.set(codes, 1);
  return { values: vectorOf(columnOf({ ...whole, rows: examples })), places };
}

/** A log in time order interleaves its sessions, so a value may take thousands of rows to come again. */
function looksRepetitive(whole: Picked): boolean {
  const distinctShare = (rows: number): number => codeTexts({ ...whole, rows: range(0, rows) }).count / rows;
  const share = distinctShare(LEAST_ROWS);
  return share <= 0.5 || (share < 0.95 && distinctShare(Math.min(whole.column.length, MOST_VALUES)) <= 0.5);
}

/** The values are the natural numbers from the least up to the greatest. */
function ofSmallIntegers(column: Column): Dictionary | undefined {
  const { type, length, values } = column;
  const wide = +(values instanceof BigInt64Array);
  if (length === 0 || type.kind === 'decimal' || (!wide && !(values instanceof Int32Array))) return undefined;
  const words = wordsOf(column);
  const isLarge = (sample: number): boolean =>
    words[Math.floor((sample * length) / SAMPLES) << wide] >>> 0 >= MOST_VALUES;
  if (range(0, SAMPLES).some(isLarge)) return undefined;
  const places = new Uint16Array(length + 1);
  const validity = column.validity ?? new Uint8Array(Math.ceil(length / 8)).fill(0xff);
  const greatest = placeIntegers(words, wide, validity, places);
  if (greatest < 0) return undefined;
  const least = greatest > FEW_VALUES ? moveDown(places) : 0;
  const numbers = doubles(greatest - least + 1);
  numbers[0] = NaN;
  numbers.set(range(least, greatest), 1);
  return { values: vectorOf(columnOfNumbers({ type, numbers })), places };
}

/** Gives the greatest place, or -1 if a value has none. */
function placeIntegers(words: Int32Array, wide: number, validity: Uint8Array, places: Uint16Array): number {
  let greatest = 0;
  for (let row = 0; row < places.length - 1; row++) {
    const present = -((validity[row >>> 3] >>> (row & 7)) & 1) | 0;
    const value = words[row << wide] & present;
    const place = (value - present) | 0;
    if ((((value | place) >>> 16) | (words[(row << wide) + wide] & present & -wide)) !== 0) return -1;
    if (place > greatest) greatest = place;
    places[row + 1] = place;
  }
  return greatest;
}

/** Closes the gap after null's index, which is wide for dates. Gives how wide it was. */
function moveDown(places: Uint16Array): number {
  let gap = 0xffff;
  for (let row = 0; row < places.length; row++) gap = Math.min(gap, (places[row] - 1) & 0xffff);
  for (let row = 0; row < places.length; row++) places[row] -= gap & ((0 - places[row]) >> 31);
  return gap;
}
