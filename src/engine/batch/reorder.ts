// Copies chosen rows of many columns into one column, each to a place of its own.
import { allocateFresh, type Allocate } from './arena';
import type { Batch, Column, NumberArray } from './batch';
import { range } from './counting';
import { checkedSize, gatherColumn } from './gather';
import {
  addUp,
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

/** From this size on, a stretch of bytes repays a subarray and a call of `set`. */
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

/** A column that is about to be made. For a type that `isCommon`, `copy` allocates as `gatherColumn` does. */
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

let spare = new Int32Array(0);

export function pickedCount(picks: readonly { readonly rows: Int32Array }[]): number {
  return picks.reduce((sum, { rows }) => sum + rows.length, 0);
}

export function columnPicks(picks: readonly BatchPick[], column: number): ColumnPick[] {
  return picks.map(({ batch, rows }) => ({ column: batch.columns[column], rows }));
}

/** From the row that goes to each place to each row's place, or back. */
export function inverse(order: Int32Array): Int32Array {
  const other = new Int32Array(order.length);
  for (let at = 0; at < order.length; at++) other[order[at]] = at;
  return other;
}

/** Strings, and values of four or eight bytes. */
export function isCommon(type: DataType): boolean {
  const layout = layoutOf(type);
  return layout.kind === 'bytes' || (layout.kind === 'fixed' && (layout.width === 4 || layout.width === 8));
}

/** `places` has one for each picked row, in turn, and each once. Without it they keep their order. */
export function scatterColumn(
  type: DataType,
  picks: readonly ColumnPick[],
  allocate: Allocate,
  places = range(0, pickedCount(picks)),
): Column {
  return scattering(type, picks, places).copy(allocate);
}

/** As `scatterColumn`, in two steps. */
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
    if (!isCommon(type)) return scatterAny(type, picks, places);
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
    addUp(offsets);
    for (const move of moves)
      scatterBytes(offsetsOf(move.column), bytesOf(move.column), move.rows, move.places, offsets, values);
    return { ...base, offsets, values };
  }
  return { type, hasNull: () => hasNull, contentSize, copy };
}

function withoutNulls(move: Move): Move {
  const { column, rows, places } = move;
  if (!column.validity) return move;
  if (spare.length < 2 * rows.length) spare = new Int32Array(2 * rows.length);
  const [ownRows, ownPlaces] = [spare, spare.subarray(rows.length)];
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
  return places.every((place, i) => place === i) ? joined : takeColumn(joined, inverse(places));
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

/** Each row's size goes where its end will be. */
function scatterSizes(offsets: Int32Array, rows: Int32Array, places: Int32Array, target: Int32Array): void {
  for (let i = 0; i < rows.length; i++) target[places[i] + 1] = offsets[rows[i] + 1] - offsets[rows[i]];
}

/** Rows that stay neighbours are copied together. */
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
