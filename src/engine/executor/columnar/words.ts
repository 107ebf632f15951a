import { wordsOf } from '../../batch/layout';
import { INT } from '../../core/types';
import { asPicked } from './materialise';
import { numbersOf } from './numbers';
import { presentRows, type Vector } from './vector';

/** Integers, dates or timestamps as they lie in memory. A row's low word is at `row << wide`, and its last at that plus `wide`. */
export interface Words {
  readonly words: Int32Array;
  readonly wide: 0 | 1;
  /** -1 for null. */
  readonly rows: Int32Array;
}

export function wordsIn(vector: Vector): Words {
  const small = ['boolean', 'tinyint', 'smallint'].includes(vector.type.kind);
  const picked = asPicked(small ? { type: INT, numbers: numbersOf(vector) } : vector);
  const { column } = picked;
  return {
    words: wordsOf(column),
    wide: column.values instanceof BigInt64Array ? 1 : 0,
    rows: presentRows(picked),
  };
}
