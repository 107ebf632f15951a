// Copies selected rows into Arrow columns. The result refers to no work array.
import { allocateFresh, type Allocate } from '../../batch/arena';
import type { Batch, Column } from '../../batch/batch';
import { concatRanges, sliceBatch } from '../../batch/concat';
import {
  bytesOf,
  childrenOf,
  columnBytes,
  getBit,
  layoutOf,
  offsetsOf,
  totalSize,
  viewAs,
} from '../../batch/layout';
import { takeColumn } from '../../batch/take';
import { BOOLEAN } from '../../core/types';
import { columnFromValues } from '../../batch/values';
import { allocatePooled } from '../../batch/column-pool';
import { total } from '../../core/total';
import { doubles, ints, spend } from './work-arrays';
import { columnOfNumbers } from './numbers';
import {
  concatColumns,
  pickInts,
  unbrokenStart,
  vectorOf,
  whereFound,
  type Frame,
  type Picked,
  type Vector,
} from './vector';

/** From this length on, copying a run of neighbours at once is faster than row by row. */
const LONG_RUN = 128;

export function columnOf(vector: Vector): Column {
  return columnIn(allocateFresh, vector);
}

/** What has to be copied goes to this memory. */
export function columnIn(allocate: Allocate, vector: Vector): Column {
  if ('numbers' in vector) return columnOfNumbers(vector, allocate);
  const { type, column, rows } = vector;
  if (!rows) return withoutIdleValidity({ ...column, type });
  const start = unbrokenStart(vector);
  return withoutIdleValidity({
    ...(start === undefined
      ? copyRows(column, rows, allocate)
      : viewOfRows(column, start, start + rows.length)),
    type,
  });
}

export function batchOf({ length, vectors }: Frame, allocate = allocateFresh): Batch {
  return { length, columns: vectors.map((vector) => columnIn(allocate, vector)) };
}

export function asPicked(vector: Vector): Picked {
  return 'numbers' in vector ? vectorOf(columnOfNumbers(vector)) : vector;
}

/** Valid for the running task. */
export function concatFrames(frames: readonly Frame[]): Frame {
  if (frames.length === 1) return frames[0];
  const length = total(frames.map((frame) => frame.length));
  const vectors = frames[0].vectors.map(({ type }, i): Vector => {
    const parts = frames.map((frame) => frame.vectors[i]);
    if (!parts.every((part) => 'numbers' in part))
      return vectorOf(
        concatColumns(
          type,
          parts.map((part) => columnIn(allocatePooled, part)),
          allocatePooled,
        ),
      );
    const numbers = doubles(length);
    parts.reduce((at, part) => (numbers.set(part.numbers, at), at + part.numbers.length), 0);
    return { type, numbers };
  });
  return { length, vectors };
}

function copyRows(column: Column, rows: Int32Array, allocate = allocateFresh): Column {
  if (rows.includes(-1)) return withNulls(column, rows);
  spend(bytesOfRows(column, rows));
  if (!column.validity && column.values instanceof BigInt64Array && column.values.length === 1)
    return {
      type: column.type,
      length: rows.length,
      values: viewAs(BigInt64Array, allocate(8 * rows.length)).fill(column.values[0]),
    };
  const batch = { length: column.length, columns: [column] };
  const runs = longRuns(rows)?.map(([start, end]) => ({ batch, start, end }));
  return runs ? concatRanges([column.type], runs, allocate).columns[0] : takeColumn(column, rows, allocate);
}

/** A join can repeat one long value any number of times. */
function bytesOfRows(column: Column, rows: Int32Array): number {
  const layout = layoutOf(column.type);
  if (layout.kind === 'bits' || layout.kind === 'fixed')
    return rows.length * (layout.kind === 'fixed' ? layout.width : 1);
  if (layout.kind === 'bytes') return totalSize(offsetsOf(column), rows);
  if (layout.kind === 'struct') return total(childrenOf(column).map((child) => bytesOfRows(child, rows)));
  return rows.reduce((bytes, row) => bytes + columnBytes(column, row, row + 1), 0);
}

/** The offsets and values stay where they are. */
export function viewOfRows(column: Column, start: number, end: number): Column {
  const { type, validity, values } = column;
  const layout = layoutOf(type);
  const sliced = (whole: Column): Column => sliceBatch({ length: end, columns: [whole] }, start).columns[0];
  if (layout.kind !== 'fixed' && layout.kind !== 'bytes') return sliced(column);
  const bits = validity && bytesOf(sliced({ type: BOOLEAN, length: end, values: validity }));
  const base = { type, length: end - start, validity: bits };
  if (layout.kind === 'fixed') {
    const each = layout.width / layout.array.BYTES_PER_ELEMENT;
    return { ...base, values: values?.subarray(each * start, each * end) };
  }
  return { ...base, offsets: offsetsOf(column).subarray(start, end + 1), values };
}

/** Undefined if they are short, on average. */
function longRuns(rows: Int32Array): [start: number, end: number][] | undefined {
  const runs: [number, number][] = [];
  for (let from = 0, to; from < rows.length; from = to) {
    if (runs.length * LONG_RUN > rows.length) return undefined;
    for (to = from + 1; to < rows.length && rows[to] === rows[to - 1] + 1;) to++;
    runs.push([rows[from], rows[from] + to - from]);
  }
  return runs;
}

function withNulls(column: Column, rows: Int32Array): Column {
  const { type } = column;
  const found = whereFound(rows);
  const values = concatColumns(type, [
    copyRows(column, pickInts(rows, found)),
    columnFromValues(type, [null]),
  ]);
  const places = ints(rows.length).fill(found.length);
  for (let i = 0; i < found.length; i++) places[found[i]] = i;
  return copyRows(values, places);
}

function withoutIdleValidity(column: Column): Column {
  const { validity, ...rest } = column;
  if (!validity) return column;
  const whole = column.length >>> 3;
  for (let i = 0; i < whole; i++) if (validity[i] !== 0xff) return column;
  for (let row = 8 * whole; row < column.length; row++) if (!getBit(validity, row)) return column;
  return rest;
}
