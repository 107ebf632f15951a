export type SortKey = null | boolean | number | bigint | string;

/** The rows' places in sorted order. As in Spark, null is below and NaN above all else. Ties keep their order. */
export function rowOrder(keys: readonly SortKey[], descending: boolean): Uint32Array {
  const sign = descending ? -1 : 1;
  const rank = (key: SortKey): number => (key === null ? -1 : Number.isNaN(key) ? 1 : 0);
  return Uint32Array.from(keys.keys()).sort((i, j) => {
    const [a, b] = [keys[i], keys[j]];
    const byValue = a === null || b === null ? 0 : a < b ? -1 : a > b ? 1 : 0;
    return sign * (byValue || rank(a) - rank(b)) || i - j;
  });
}
