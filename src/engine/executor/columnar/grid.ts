// Keys that all have few values make a grid, with a cell for each combination. A row's group is then its cell.
import { tally } from '../../batch/counting';
import { dictionaryOf, paysToEncode, placesOf, rowNumbersOf, type Dictionary } from './dictionary';
import type { Grouping } from './groups';
import { lengthOf, pick, type Vector } from './vector';
import { ints } from './work-arrays';

export interface Grid extends Grouping {
  /** The cells that have rows. */
  readonly filled: Int32Array;
  /** Their keys. */
  readonly keys: readonly Vector[];
}

/** Undefined if it would have more cells than rows. The choice ignores what earlier tasks cached, so a retried task gives its groups in the same order. */
export function gridOf(keys: readonly Vector[], length: number): Grid | undefined {
  if (keys.length === 0) return undefined;
  const dictionaries: Dictionary[] = [];
  let count = 1;
  for (const key of keys) {
    const dictionary = 'column' in key && paysToEncode(key) && dictionaryOf(key);
    if (!dictionary || (count *= lengthOf(dictionary.values)) > length) return undefined;
    dictionaries.push(dictionary);
  }
  let cells: Int32Array | undefined;
  const cellOfEach = (): Int32Array =>
    (cells ??= keys
      .slice(1)
      .reduce((ids, key, i) => placesOf(dictionaries[i + 1], key, ids), placesOf(dictionaries[0], keys[0])));
  const sizes = ints(count).fill(0);
  if (keys.length === 2) {
    const [a, b] = dictionaries;
    tallyPairs(a.places, rowNumbersOf(keys[0]), b.places, rowNumbersOf(keys[1]), lengthOf(b.values), sizes);
  } else tally(cellOfEach(), sizes);
  const filled = whereFilled(sizes);
  let stride = count;
  return {
    get ids(): Int32Array {
      return cellOfEach();
    },
    count,
    sizes,
    filled,
    keys: dictionaries.map(({ values }, i) => {
      stride /= lengthOf(values);
      return { ...pick(values, placesAlong(filled, stride, lengthOf(values))), type: keys[i].type };
    }),
  };
}

/** Counting needs no cell for each row. */
function tallyPairs(
  places: Dictionary['places'],
  rows: Int32Array,
  otherPlaces: Dictionary['places'],
  otherRows: Int32Array,
  factor: number,
  sizes: Int32Array,
): void {
  for (let i = 0; i < rows.length; i++)
    sizes[Math.imul(places[rows[i] + 1], factor) + otherPlaces[otherRows[i] + 1]]++;
}

function whereFilled(sizes: Int32Array): Int32Array {
  const filled = ints(sizes.length);
  let count = 0;
  for (let cell = 0; cell < sizes.length; cell++) {
    filled[count] = cell;
    count += (0 - sizes[cell]) >>> 31;
  }
  return filled.subarray(0, count);
}

function placesAlong(cells: Int32Array, stride: number, size: number): Int32Array {
  const places = ints(cells.length);
  for (let i = 0; i < cells.length; i++) places[i] = ((cells[i] / stride) | 0) % size;
  return places;
}
