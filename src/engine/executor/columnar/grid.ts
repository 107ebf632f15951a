// Keys that all have few values make a grid, with a cell for each combination. A row's group is then its cell.
import { sizesByCode } from './codes';
import { dictionaryOf, paysToEncode, placesOf, type Dictionary } from './dictionary';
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
  const ids = keys
    .slice(1)
    .reduce((cells, key, i) => placesOf(dictionaries[i + 1], key, cells), placesOf(dictionaries[0], keys[0]));
  const sizes = sizesByCode(ids, count);
  const filled = whereFilled(sizes);
  let stride = count;
  return {
    ids,
    count,
    sizes,
    filled,
    keys: dictionaries.map(({ values }, i) => {
      stride /= lengthOf(values);
      return { ...pick(values, placesAlong(filled, stride, lengthOf(values))), type: keys[i].type };
    }),
  };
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
