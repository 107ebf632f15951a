// Copies the rows of many ranges into one column in another order.
import { allocateFresh, Arena, type Allocate } from './arena';
import type { Column, NumberArray } from './batch';
import { contentSize, gatherColumn, type ColumnRange } from './gather';
import { addUp, bitmap, bytesOf, layoutOf, offsetsOf, viewAs, viewOf, wordsOf } from './layout';
import { takeColumn, takeWords } from './take';
import type { DataType } from './types';

/** From this size on, a stretch of bytes repays a subarray and a call of `set`. */
const LONG_BYTES = 192;

/** With the rows of all the ranges numbered from 0: the row that goes to each place, and each row's place. */
export interface Order {
  readonly rows: Int32Array;
  readonly places: Int32Array;
}

/** `rows` has each row once. */
export function orderOfRows(rows: Int32Array): Order {
  const places = new Int32Array(rows.length);
  invert(rows, places);
  return { rows, places };
}

function invert(rows: Int32Array, places: Int32Array): void {
  for (let place = 0; place < rows.length; place++) places[rows[place]] = place;
}

/** Strings, and values of four or eight bytes. */
export function isCommon(type: DataType): boolean {
  const layout = layoutOf(type);
  return layout.kind === 'bytes' || (layout.kind === 'fixed' && (layout.width === 4 || layout.width === 8));
}

/** For a type that `isCommon`, it allocates as `gatherColumn` does. */
export function reorderRanges(
  type: DataType,
  ranges: readonly ColumnRange[],
  order: Order,
  allocate: Allocate,
): Column {
  if (!isCommon(type)) return takeColumn(joined(type, ranges, allocateFresh), order.rows);
  const layout = layoutOf(type);
  const { length } = order.rows;
  function forEachRange(copy: (range: ColumnRange, places: Int32Array) => void): void {
    let at = 0;
    for (const range of ranges) copy(range, order.places.subarray(at, (at += range.end - range.start)));
  }
  const validity = ranges.some(({ column }) => column.validity) ? bitmap(length) : undefined;
  if (validity)
    forEachRange(({ column, start }, places) => scatterBits(column.validity, start, places, validity));
  const base = validity ? { type, length, validity } : { type, length };
  if (layout.kind === 'fixed') {
    const words = viewAs(Int32Array, allocate(length * layout.width));
    const arena = new Arena();
    const values = ranges.map((range) => ({ ...range, column: { ...range.column, validity: undefined } }));
    takeWords(wordsOf(joined(type, values, arena.allocate)), order.rows, layout.width / 4, words);
    arena.release();
    return { ...base, values: viewAs<NumberArray>(layout.array, words) };
  }
  // Strings are read in turn and written where they belong, which spares joining them.
  const offsets = viewAs(Int32Array, allocate(4 * (length + 1)));
  const values = allocate(contentSize(ranges));
  forEachRange(({ column, start }, places) =>
    scatterSizes(offsetsOf(column).subarray(start), places, offsets),
  );
  addUp(offsets);
  forEachRange(({ column, start }, places) =>
    scatterBytes(offsetsOf(column).subarray(start), bytesOf(column), places, offsets, values),
  );
  return { ...base, offsets, values };
}

/** A whole column in another order. */
export function reorderColumn(column: Column, order: Order, allocate = allocateFresh): Column {
  return reorderRanges(column.type, [{ column, start: 0, end: column.length }], order, allocate);
}

/** Joining them also brings them into the processor's cache. */
function joined(type: DataType, ranges: readonly ColumnRange[], allocate: Allocate): Column {
  return ranges.length === 1 && ranges[0].start === 0
    ? ranges[0].column
    : gatherColumn(type, ranges, allocate);
}

/** A source without bits counts as all ones. */
function scatterBits(
  source: Uint8Array | undefined,
  start: number,
  places: Int32Array,
  target: Uint8Array,
): void {
  for (let i = 0; i < places.length;) {
    const at = (start + i) >>> 3;
    const skipped = (start + i) & 7;
    const count = Math.min(8 - skipped, places.length - i);
    for (
      let bits = ((source ? source[at] : 0xff) >> skipped) & ((1 << count) - 1);
      bits !== 0;
      bits &= bits - 1
    ) {
      const place = places[i + 31 - Math.clz32(bits & -bits)];
      target[place >>> 3] |= 1 << (place & 7);
    }
    i += count;
  }
}

/** Each row's size goes where its end will be. */
function scatterSizes(offsets: Int32Array, places: Int32Array, target: Int32Array): void {
  for (let row = 0; row < places.length; row++) target[places[row] + 1] = offsets[row + 1] - offsets[row];
}

/** Rows that stay neighbours are copied together. */
function scatterBytes(
  offsets: Int32Array,
  source: Uint8Array,
  places: Int32Array,
  targetOffsets: Int32Array,
  target: Uint8Array,
): void {
  const [view, targetView] = [viewOf(source), viewOf(target)];
  for (let row = 0; row < places.length; row++) {
    let from = offsets[row];
    if (offsets[row + 1] === from) continue;
    let at = targetOffsets[places[row]];
    while (row + 1 < places.length && places[row + 1] === places[row] + 1) row++;
    const end = offsets[row + 1];
    if (end - from >= LONG_BYTES) target.set(source.subarray(from, end), at);
    else {
      for (; from + 4 <= end; from += 4, at += 4) targetView.setInt32(at, view.getInt32(from, true), true);
      for (; from < end; from++) target[at++] = source[from];
    }
  }
}
