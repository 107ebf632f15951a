// Arrays, as their elements in one vector and the row that each belongs to.
import { childrenOf, offsetsOf, totalSize } from '../../batch/layout';
import { arrayOf } from '../../core/types';
import { range } from '../../batch/counting';
import { doubles, ints } from './work-arrays';
import { rowsByCode, startsOf } from './codes';
import { comparer } from './compare';
import { sortGroups } from './sorting';
import { concatGroups } from './concat-texts';
import { partedGroups } from './groups';
import { wherePresent } from './logic';
import { asPicked, columnOf } from './materialise';
import { pick, pickInts, presentRows, vectorOf, type Picked, type Vector } from './vector';

export interface Elements {
  readonly values: Vector;
  /** They ascend. */
  readonly owners: Int32Array;
  /** For each row, its own position, or -1 if its array is null. */
  readonly rows: Int32Array;
}

export function elementsOf(vector: Vector): Elements {
  const lists = asPicked(vector);
  const [present, offsets] = [presentRows(lists), offsetsOf(lists.column)];
  const size = totalSize(offsets, present);
  const [owners, elements, rows] = [ints(size), ints(size), ints(present.length)];
  for (let i = 0, at = 0; i < present.length; i++) {
    const row = present[i];
    rows[i] = row < 0 ? -1 : i;
    if (row < 0) continue;
    for (let element = offsets[row]; element < offsets[row + 1]; element++, at++) {
      owners[at] = i;
      elements[at] = element;
    }
  }
  return { values: pick(vectorOf(childrenOf(lists.column)[0]), elements), owners, rows };
}

export function listSizes(vector: Vector): Float64Array {
  const lists = asPicked(vector);
  const [rows, offsets] = [presentRows(lists), offsetsOf(lists.column)];
  const sizes = doubles(rows.length);
  for (let i = 0; i < rows.length; i++)
    sizes[i] = rows[i] < 0 ? NaN : offsets[rows[i] + 1] - offsets[rows[i]];
  return sizes;
}

export function listsOf({ values, owners, rows }: Elements): Picked {
  const offsets = startsOf(owners, rows.length).slice();
  const type = arrayOf(values.type);
  return { type, column: { type, length: rows.length, offsets, children: [columnOf(values)] }, rows };
}

/** Each array ascending, with its nulls first. */
export function sortLists(elements: Elements): Picked {
  const { values, owners, rows } = elements;
  const { rows: order } = sortGroups(owners, rows.length, { rest: comparer(values, values) });
  return listsOf({ ...elements, values: pick(values, order) });
}

/** Null elements are left out. */
export function joinLists({ values, owners, rows }: Elements, separator: string): Picked {
  return { ...concatGroups(values, startsOf(owners, rows.length), separator), rows };
}

/** Each group's different values that are not null, in order. */
export function collectSets(value: Vector, ids: Int32Array, count: number): Picked {
  const present = wherePresent(value);
  const [values, owners] = [pick(value, present), pickInts(ids, present)];
  const { firstRows } = partedGroups({ codes: owners, count }, values);
  const kept = pickInts(firstRows, rowsByCode(pickInts(owners, firstRows), count).rows);
  const sets = { values: pick(values, kept), owners: pickInts(owners, kept), rows: range(0, count) };
  return sortLists(sets);
}
