import { range } from '../../batch/counting';
import { layoutOf, wordsOf } from '../../batch/layout';
import { compacted, numbersOf, summaryOf } from './numbers';
import { presentRows, type Vector } from './vector';
import { ints } from './work-arrays';
import * as loops from './loops';

/** Exact numbers as 32- or 64-bit integers. A row's low word is at `row << wide`, and its last at that plus `wide`. */
export interface Words {
  readonly words: Int32Array;
  readonly wide: 0 | 1;
  /** -1 for null. */
  readonly rows: Int32Array;
}

/** Most columns lie in memory just so. Vectors of one type are equally wide. */
export function wordsIn(vector: Vector): Words {
  const layout = layoutOf(vector.type);
  const width = layout.kind === 'fixed' ? layout.width : 1;
  const wide = width > 4 ? 1 : 0;
  if ('column' in vector && width === 4 << wide)
    return { words: wordsOf(vector.column), wide, rows: presentRows(vector) };
  const numbers = numbersOf(vector);
  const words = ints(numbers.length << wide);
  loops.writeWords(numbers.length, 1 << wide, numbers, words);
  return {
    words,
    wide,
    rows: summaryOf(numbers).nulls > 0 ? whereNumber(numbers) : range(0, numbers.length),
  };
}

/** The same values for a loop, though their rows may not be the column's. */
export function compactWordsIn(vector: Vector): Words {
  const { words, wide, rows } = wordsIn(vector);
  return { wide, ...compacted(words, 1 << wide, rows) };
}

function whereNumber(numbers: Float64Array): Int32Array {
  const rows = ints(numbers.length);
  for (let i = 0; i < numbers.length; i++) rows[i] = Number.isNaN(numbers[i]) ? -1 : i;
  return rows;
}
