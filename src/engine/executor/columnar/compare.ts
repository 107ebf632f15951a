// Spark's order of values.
import { childrenOf, wordsOf } from '../../batch/layout';
import { Declined } from './declined';
import { asPicked } from './materialise';
import { exactNumbers } from './numbers';
import { isText } from '../../functions/columnar/types';
import { compareTexts, textsOf } from './text';
import { presentRows, type Picked, type Vector } from './vector';

const INSERTION_SORT_ROWS = 8;

/** Compares the values at two positions. */
export type Compare = (i: number, j: number) => number;

/** Between two vectors of one type. `ofNull` is what null gives against a value. */
export function comparer(a: Vector, b: Vector, ofNull = -1): Compare {
  const left = exactNumbers(a);
  const right = left && exactNumbers(b);
  if (left && right) {
    return (i, j) => {
      const difference = left[i] - right[j];
      return Number.isNaN(difference)
        ? ofNull * (+Number.isNaN(left[i]) - +Number.isNaN(right[j]))
        : difference;
    };
  }
  const [pickedA, pickedB] = [asPicked(a), asPicked(b)];
  const [rowsA, rowsB] = [presentRows(pickedA), presentRows(pickedB)];
  const present = presentComparer(pickedA, pickedB, rowsA, rowsB);
  return (i, j) => ((rowsA[i] | rowsB[j]) < 0 ? ofNull * (+(rowsA[i] < 0) - +(rowsB[j] < 0)) : present(i, j));
}

export function inTurn(comparers: readonly Compare[]): Compare {
  if (comparers.length === 0) return () => 0;
  return comparers.reduceRight((later, first) => (i, j) => first(i, j) || later(i, j));
}

export function sortInPlace(positions: Int32Array, compare: Compare): void {
  // An array's sort makes use of runs that are in order already, and a typed array's does not.
  if (positions.length > INSERTION_SORT_ROWS) return positions.set(Array.from(positions).sort(compare));
  for (let next = 1; next < positions.length; next++) {
    const position = positions[next];
    let at = next;
    for (; at > 0 && compare(positions[at - 1], position) > 0; at--) positions[at] = positions[at - 1];
    positions[at] = position;
  }
}

export function fieldOf(struct: Picked, index: number): Picked {
  const column = childrenOf(struct.column)[index];
  return { type: column.type, column, rows: presentRows(struct) };
}

function presentComparer(a: Picked, b: Picked, rowsA: Int32Array, rowsB: Int32Array): Compare {
  const { type } = a;
  if (type.kind === 'struct')
    return inTurn(type.fields.map((_, i) => comparer(fieldOf(a, i), fieldOf(b, i))));
  if (isText(type)) {
    const [textsA, textsB] = [textsOf(a), textsOf(b)];
    return (i, j) => compareTexts(textsA, rowsA[i], textsB, rowsB[j]);
  }
  if (type.kind === 'double') throw new Declined('A DOUBLE is NaN or infinite.');
  const [x, y] = [wordsOf(a.column), wordsOf(b.column)];
  const width = type.kind === 'decimal' ? 4 : 2;
  return (i, j) => compareWords(x, width * rowsA[i], y, width * rowsB[j], width);
}

/** Of two integers of so many words, the low one first. */
function compareWords(x: Int32Array, atX: number, y: Int32Array, atY: number, width: number): number {
  let order = x[atX + width - 1] - y[atY + width - 1];
  for (let word = width - 2; order === 0 && word >= 0; word--)
    order = (x[atX + word] >>> 0) - (y[atY + word] >>> 0);
  return order;
}
