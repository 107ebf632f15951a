/** Keys as small numbers: equal keys have the same code, below `count`. Not every code need occur. */
export interface Coded<Keys> {
  readonly codes: Int32Array;
  readonly count: number;
  /** The codes of other keys of the same type: -1 for one that has none, and `ofNull` for null, whose own code is 0. */
  find(keys: Keys, ofNull: 0 | -1): Int32Array;
}

export const FIRST_TABLE_SIZE = 2 ** 15;

/** Up to this many, an array with a place for every code is cheaper than a hash table. */
export function mostCodes(rows: number): number {
  return 4 * rows + 1024;
}
