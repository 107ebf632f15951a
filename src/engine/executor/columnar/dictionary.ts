// Dictionary encoding of a large column with few distinct values. A test is then made once for each value.
import type { Column } from '../../batch/batch';
import { wordsOf } from '../../batch/layout';
import { columnOf } from './materialise';
import { columnOfNumbers } from './numbers';
import { isText } from '../../functions/columnar/types';
import { codeTexts } from './text-codes';
import { lengthOf, readsMuch, vectorOf, type Picked, type Vector } from './vector';
import { range } from '../../batch/counting';
import { doubles, ints } from './work-arrays';

const LEAST_ROWS = 4096;
/** Indexes have 16 bits. */
const MOST_VALUES = 2 ** 16;
const SAMPLES = 64;
/** Up to here, unused values cost too little to leave out. */
const FEW_VALUES = 8192;

export interface Dictionary {
  /** Null is the first. Not every value need occur. */
  readonly values: Picked;
  /** Indexed by row + 1, so that the row -1 finds null's index. */
  readonly places: Uint16Array | Int32Array;
}

/** For as long as the executor keeps the column. */
const dictionaries = new WeakMap<Column, Dictionary | undefined>();

/** For a key. Undefined unless it has fewer values than the vector has rows. */
export function dictionaryOf(vector: Vector): Dictionary | undefined {
  if ('numbers' in vector) return undefined;
  const [{ column }, length] = [vector, lengthOf(vector)];
  if (!dictionaries.has(column) && column.length >= LEAST_ROWS && readsMuch(vector))
    dictionaries.set(column, isText(column.type) ? ofTexts(column) : ofSmallIntegers(column));
  const dictionary = dictionaries.get(column);
  return dictionary && lengthOf(dictionary.values) < length ? dictionary : undefined;
}

/** A number for each row, from a function that depends on nothing but each value. */
export function byValue(vector: Vector, numbers: (values: Vector) => Int32Array): Int32Array {
  const dictionary = dictionaryOf(vector);
  return dictionary ? spread(numbers(dictionary.values), dictionary, vector) : numbers(vector);
}

/** For each of the vector's rows, the number that its value has. */
export function spread(numbers: Int32Array, { places }: Dictionary, vector: Vector): Int32Array {
  const rows = rowNumbersOf(vector);
  return byPlace(numbers, places, rows, ints(rows.length));
}

/** Each row's dictionary index, which serves as its code. With the codes of an `earlier` key, it is a code for both. */
export function placesOf({ places, values }: Dictionary, vector: Vector, earlier?: Int32Array): Int32Array {
  const rows = rowNumbersOf(vector);
  return addPlaces(places, rows, earlier ?? rows, earlier ? lengthOf(values) : 0, ints(rows.length));
}

export function rowNumbersOf(vector: Vector): Int32Array {
  return ('rows' in vector && vector.rows) || range(0, lengthOf(vector));
}

function addPlaces(
  places: Dictionary['places'],
  rows: Int32Array,
  earlier: Int32Array,
  factor: number,
  target: Int32Array,
): Int32Array {
  for (let i = 0; i < rows.length; i++) target[i] = Math.imul(earlier[i], factor) + places[rows[i] + 1];
  return target;
}

function byPlace(
  numbers: Int32Array,
  places: Dictionary['places'],
  rows: Int32Array,
  target: Int32Array,
): Int32Array {
  for (let i = 0; i < rows.length; i++) target[i] = numbers[places[rows[i] + 1]];
  return target;
}

function ofTexts(column: Column): Dictionary | undefined {
  const whole = vectorOf(column);
  if (2 * codeTexts({ ...whole, rows: range(0, LEAST_ROWS) }).count > LEAST_ROWS) return undefined;
  const { codes, count, examples } = codeTexts(whole);
  const places = new (count > MOST_VALUES ? Int32Array : Uint16Array)(column.length + 1);
  places.set(codes, 1);
  return { values: vectorOf(columnOf({ ...whole, rows: examples })), places };
}

/** The values are the natural numbers from the least up to the greatest. */
function ofSmallIntegers(column: Column): Dictionary | undefined {
  const { type, length, values } = column;
  const wide = +(values instanceof BigInt64Array);
  if (!wide && !(values instanceof Int32Array)) return undefined;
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
