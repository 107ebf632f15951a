// Scatter: copies selected rows of several columns to given positions in one new column.
import { allocateFresh, type Allocate } from './arena';
import type { Batch, Column, NumberArray } from './batch';
import { range } from './counting';
import { checkedSize, gatherColumn } from './gather';
import {
  prefixSum,
  bitmap,
  bytesOf,
  layoutOf,
  offsetsOf,
  setBit,
  totalSize,
  viewAs,
  viewOf,
  wordsOf,
} from './layout';
import { takeColumn } from './take';
import type { DataType } from '../core/types';

/** From this length on, `set` on a subarray is faster than a copy loop. */
const LONG_BYTES = 192;

/** The rows of a batch that have these numbers. */
export interface BatchPick {
  readonly batch: Batch;
  readonly rows: Int32Array;
}

export interface ColumnPick {
  readonly column: Column;
  readonly rows: Int32Array;
}

/** A deferred copy, whose size can be asked first. With a scatter kernel, `copy` allocates as `gatherColumn` does. */
export interface ColumnCopy {
  readonly type: DataType;
  readonly hasNull: () => boolean;
  /** For strings. */
  readonly contentSize: () => number;
  readonly copy: (allocate: Allocate) => Column;
}

interface Move extends ColumnPick {
  readonly places: Int32Array;
}

let scratch = new Int32Array(0);

export function pickedCount(picks: readonly { readonly rows: Int32Array }[]): number {
  return picks.reduce((sum, { rows }) => sum + rows.length, 0);
}

export function columnPicks(picks: readonly BatchPick[], column: number): ColumnPick[] {
  return picks.map(({ batch, rows }) => ({ column: batch.columns[column], rows }));
}

/** Turns "the source row of each position" into "the position of each source row", or back. */
export function invertPermutation(order: Int32Array): Int32Array {
  const other = new Int32Array(order.length);
  for (let at = 0; at < order.length; at++) other[order[at]] = at;
  return other;
}

/** Strings, and values of four or eight bytes. */
export function hasScatterKernel(type: DataType): boolean {
  const layout = layoutOf(type);
  return layout.kind === 'bytes' || (layout.kind === 'fixed' && (layout.width === 4 || layout.width === 8));
}

/** `places` is a permutation: the target row of each picked row. Without it the rows keep their order. */
export function scatterColumn(
  type: DataType,
  picks: readonly ColumnPick[],
  allocate: Allocate,
  places = range(0, pickedCount(picks)),
): Column {
  return scattering(type, picks, places).copy(allocate);
}

/** As `scatterColumn`, but deferred. */
export function scattering(type: DataType, picks: readonly ColumnPick[], places: Int32Array): ColumnCopy {
  const { length } = places;
  let at = 0;
  // Many of a log's columns are mostly null, and those rows need no work.
  const moves = picks.map(({ column, rows }) =>
    withoutNulls({ column, rows, places: places.subarray(at, (at += rows.length)) }),
  );
  const hasNull = pickedCount(moves) < length;
  let size: number | undefined;
  const contentSize = (): number =>
    (size ??= checkedSize(
      moves.reduce((sum, { column, rows }) => sum + totalSize(offsetsOf(column), rows), 0),
    ));

  function copy(allocate: Allocate): Column {
    if (!hasScatterKernel(type)) return scatterAny(type, picks, places);
    const layout = layoutOf(type);
    const validity = picks.some(({ column }) => column.validity) ? bitmap(length) : undefined;
    if (validity) for (const move of moves) setBits(move.places, validity);
    const base = validity ? { type, length, validity } : { type, length };
    if (layout.kind === 'fixed') {
      const words = viewAs(Int32Array, allocate(length * layout.width));
      const scatter = layout.width === 8 ? scatterPairs : scatterWords;
      for (const move of moves) scatter(wordsOf(move.column), move.rows, move.places, words);
      return { ...base, values: viewAs<NumberArray>(layout.array, words) };
    }
    const offsets = viewAs(Int32Array, allocate(4 * (length + 1)));
    const values = allocate(contentSize());
    for (const move of moves) scatterSizes(offsetsOf(move.column), move.rows, move.places, offsets);
    prefixSum(offsets);
    for (const move of moves)
      scatterBytes(offsetsOf(move.column), bytesOf(move.column), move.rows, move.places, offsets, values);
    return { ...base, offsets, values };
  }
  return { type, hasNull: () => hasNull, contentSize, copy };
}

function withoutNulls(move: Move): Move {
  const { column, rows, places } = move;
  if (!column.validity) return move;
  if (scratch.length < 2 * rows.length) scratch = new Int32Array(2 * rows.length);
  const [ownRows, ownPlaces] = [scratch, scratch.subarray(rows.length)];
  const count = listPresent(column.validity, rows, places, ownRows, ownPlaces);
  return count === rows.length
    ? move
    : { column, rows: ownRows.slice(0, count), places: ownPlaces.slice(0, count) };
}

function listPresent(
  validity: Uint8Array,
  rows: Int32Array,
  places: Int32Array,
  ownRows: Int32Array,
  ownPlaces: Int32Array,
): number {
  let count = 0;
  for (let i = 0; i < rows.length; i++) {
    const row = (ownRows[count] = rows[i]);
    ownPlaces[count] = places[i];
    count += (validity[row >>> 3] >>> (row & 7)) & 1;
  }
  return count;
}

function scatterAny(type: DataType, picks: readonly ColumnPick[], places: Int32Array): Column {
  const ranges = picks.map(({ column, rows }) => ({
    column: takeColumn(column, rows),
    start: 0,
    end: rows.length,
  }));
  const joined = ranges.length === 1 ? ranges[0].column : gatherColumn(type, ranges, allocateFresh);
  return places.every((place, i) => place === i) ? joined : takeColumn(joined, invertPermutation(places));
}

function setBits(places: Int32Array, target: Uint8Array): void {
  for (let i = 0; i < places.length; i++) setBit(target, places[i]);
}

function scatterWords(source: Int32Array, rows: Int32Array, places: Int32Array, target: Int32Array): void {
  for (let i = 0; i < rows.length; i++) target[places[i]] = source[rows[i]];
}

function scatterPairs(source: Int32Array, rows: Int32Array, places: Int32Array, target: Int32Array): void {
  for (let i = 0; i < rows.length; i++) {
    const from = rows[i] << 1;
    const to = places[i] << 1;
    target[to] = source[from];
    target[to | 1] = source[from | 1];
  }
}

/** Writes each row's size at the index of its end offset, for a prefix sum to finish. */
function scatterSizes(offsets: Int32Array, rows: Int32Array, places: Int32Array, target: Int32Array): void {
  for (let i = 0; i < rows.length; i++) target[places[i] + 1] = offsets[rows[i] + 1] - offsets[rows[i]];
}

/** Rows that are adjacent in both source and target are copied as one range. */
function scatterBytes(
  offsets: Int32Array,
  source: Uint8Array,
  rows: Int32Array,
  places: Int32Array,
  targetOffsets: Int32Array,
  target: Uint8Array,
): void {
  const [view, targetView] = [viewOf(source), viewOf(target)];
  for (let i = 0; i < rows.length; i++) {
    let from = offsets[rows[i]];
    let at = targetOffsets[places[i]];
    while (i + 1 < rows.length && rows[i + 1] === rows[i] + 1 && places[i + 1] === places[i] + 1) i++;
    const end = offsets[rows[i] + 1];
    if (end - from >= LONG_BYTES) target.set(source.subarray(from, end), at);
    else {
      for (; from + 4 <= end; from += 4, at += 4) targetView.setInt32(at, view.getInt32(from, true), true);
      for (; from < end; from++) target[at++] = source[from];
    }
  }
}
