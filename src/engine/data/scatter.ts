// Copies the rows of many ranges into one column in another order. It reads in turn and writes wherever each row
// belongs, since a processor waits for a read that misses its cache, but not for a write.
import { allocateFresh, type Allocate } from './arena';
import type { Column, NumberArray } from './batch';
import { contentSize, gatherColumn, type ColumnRange } from './gather';
import { addUp, bitmap, bytesOf, layoutOf, offsetsOf, viewAs, viewOf, wordsOf } from './layout';
import { takeColumn } from './take';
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

/** Strings, and values of four or eight bytes. The other types are rare, and are read in their new order. */
export function isScattered(type: DataType): boolean {
  const layout = layoutOf(type);
  return layout.kind === 'bytes' || (layout.kind === 'fixed' && (layout.width === 4 || layout.width === 8));
}

/** For a type that `isScattered`, it allocates as `gatherColumn` does. */
export function scatterColumn(
  type: DataType,
  ranges: readonly ColumnRange[],
  order: Order,
  allocate: Allocate,
): Column {
  if (!isScattered(type)) {
    const inPlace = ranges.length === 1 && ranges[0].start === 0;
    return takeColumn(inPlace ? ranges[0].column : gatherColumn(type, ranges, allocateFresh), order.rows);
  }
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
    const [each, scatter] = layout.width === 4 ? [1, scatterWords] : [2, scatterLongs];
    forEachRange(({ column, start }, places) =>
      scatter(wordsOf(column).subarray(each * start), places, words),
    );
    return { ...base, values: viewAs<NumberArray>(layout.array, words) };
  }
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
  return scatterColumn(column.type, [{ column, start: 0, end: column.length }], order, allocate);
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

function scatterWords(source: Int32Array, places: Int32Array, target: Int32Array): void {
  for (let row = 0; row < places.length; row++) target[places[row]] = source[row];
}

/** As doubles they move in one step, but a NaN's bits might not survive that. */
function scatterLongs(source: Int32Array, places: Int32Array, target: Int32Array): void {
  const [from, to] = [viewAs(Float64Array, source), viewAs(Float64Array, target)];
  for (let row = scatterDoubles(from, places, to, 0); row < places.length;) {
    target[2 * places[row]] = source[2 * row];
    target[2 * places[row] + 1] = source[2 * row + 1];
    row = scatterDoubles(from, places, to, row + 1);
  }
}

/** Stops at a NaN, and gives its row. */
function scatterDoubles(
  source: Float64Array,
  places: Int32Array,
  target: Float64Array,
  first: number,
): number {
  let row = first;
  for (; row < places.length && !Number.isNaN(source[row]); row++) target[places[row]] = source[row];
  return row;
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
