/**
 * Sorts `values`, and moves `rows` with them. It is stable, and merges only where two sorted parts overlap, so it is
 * nearly linear for a log whose times are a little out of order. A sort that calls a comparator takes several times as long.
 */
export function mergeSort(values: Float64Array, rows: Int32Array): void {
  const { length } = values;
  const [spareValues, spareRows] = [new Float64Array(length >> 1), new Int32Array(length >> 1)];

  function sort(start: number, end: number): void {
    let middle = start + 1;
    while (middle < end && values[middle - 1] <= values[middle]) middle++;
    if (middle >= end) return;
    middle = (start + end) >>> 1;
    sort(start, middle);
    sort(middle, end);
    let first = middle;
    while (first > start && values[first - 1] > values[middle]) first--;
    merge(first, middle, end);
  }

  function merge(start: number, middle: number, end: number): void {
    for (let at = start; at < middle; at++) {
      spareValues[at - start] = values[at];
      spareRows[at - start] = rows[at];
    }
    for (let left = 0, right = middle, at = start; at < right; at++) {
      const takesRight = right < end && values[right] < spareValues[left];
      values[at] = takesRight ? values[right] : spareValues[left];
      rows[at] = takesRight ? rows[right++] : spareRows[left++];
    }
  }

  sort(0, length);
}
