// Vectors, with late materialisation: operators only select row numbers, and values are copied once, at the end.
import type { Column } from '../../batch/batch';
import { allocateFresh } from '../../batch/arena';
import { concatRanges, whole } from '../../batch/concat';
import { columnBytes } from '../../batch/layout';
import type { DataType, Value } from '../../core/types';
import { columnFromValues } from '../../batch/values';
import { range, zeros } from '../../batch/counting';
import { doubles, ints, spend } from './work-arrays';
import * as loops from './loops';

/** Some rows of a column, or all. The row -1 is null. */
export interface Picked {
  readonly type: DataType;
  readonly column: Column;
  readonly rows?: Int32Array;
  /** Set if each of the rows is above the one before. */
  readonly ascending?: boolean;
  /** Set if every row is the column's only one. */
  readonly constant?: boolean;
}

/** Finite numbers, in which NaN is null, false is 0, and every integer is exact. */
export interface Computed {
  readonly type: DataType;
  readonly numbers: Float64Array;
}

export type Vector = Picked | Computed;

export interface Frame {
  readonly length: number;
  readonly vectors: readonly Vector[];
}

const transients = new WeakSet<Column>();

/** Notes that only the running task will read this column, so that nothing is worked out for later ones. */
export function transient(column: Column): Column {
  transients.add(column);
  return column;
}

export function isTransient(column: Column): boolean {
  return transients.has(column);
}

export function vectorOf(column: Column): Picked {
  return { type: column.type, column };
}

export function constant(type: DataType, value: Value, length: number): Picked {
  return { type, column: columnFromValues(type, [value]), rows: zeros(length), constant: true };
}

export function isConstant(vector: Vector): vector is Picked & { readonly constant: true } {
  return 'constant' in vector && vector.constant === true;
}

export function lengthOf(vector: Vector): number {
  return 'numbers' in vector ? vector.numbers.length : (vector.rows ?? vector.column).length;
}

/** Its first row, if the others follow that without a gap, as in a piece of a file. */
export function unbrokenStart({ rows, ascending }: Picked): number | undefined {
  if (!rows) return 0;
  return ascending && rows[rows.length - 1] - rows[0] === rows.length - 1 ? rows[0] : undefined;
}

/** Whether it pays to work something out for its whole column, which later tasks may read again. */
export function readsMuch(vector: Picked): boolean {
  return 16 * lengthOf(vector) > vector.column.length;
}

/** The rows at these positions, where -1 gives nulls. Vectors that shared their row numbers still do. */
export function pickFrame({ vectors }: Frame, positions: Int32Array, ascending = false): Frame {
  const composed = new Map<Int32Array, Int32Array>();
  const picked = vectors.map((vector): Vector => {
    if ('numbers' in vector) return { type: vector.type, numbers: pickNumbers(vector.numbers, positions) };
    if (!vector.rows) return { ...vector, rows: positions, ascending };
    if (vector.constant && ascending) return { ...vector, rows: zeros(positions.length) };
    const rows = composed.get(vector.rows) ?? pickInts(vector.rows, positions);
    composed.set(vector.rows, rows);
    return { type: vector.type, column: vector.column, rows, ascending: ascending && vector.ascending };
  });
  return { length: positions.length, vectors: picked };
}

export function pick(vector: Vector, positions: Int32Array): Vector {
  return pickFrame({ length: lengthOf(vector), vectors: [vector] }, positions).vectors[0];
}

export function pickAscending(vector: Vector, positions: Int32Array): Vector {
  return narrow({ length: lengthOf(vector), vectors: [vector] }, positions).vectors[0];
}

/** For positions that ascend. */
export function narrow(frame: Frame, positions: Int32Array): Frame {
  return positions.length === frame.length ? frame : pickFrame(frame, positions, true);
}

export function pickInts(values: Int32Array, positions: Int32Array): Int32Array {
  const picked = ints(positions.length);
  if (values.length === 0) return picked.fill(-1);
  loops.pickInts(positions.length, values, positions, picked);
  return picked;
}

function pickNumbers(values: Float64Array, positions: Int32Array): Float64Array {
  const picked = doubles(positions.length);
  loops.pickNumbers(positions.length, values, positions, picked);
  return picked;
}

/** Each position's row in the column, or -1 wherever the value is null. */
export function presentRows({ column: { length, validity }, rows = range(0, length) }: Picked): Int32Array {
  if (!validity) return rows;
  const present = ints(rows.length);
  loops.withoutInvalid(rows.length, validity, rows, present);
  return present;
}

/** The positions whose code is not negative, or without `found` the others. */
export function whereFound(codes: Int32Array, found = true): Int32Array {
  const positions = ints(codes.length);
  return positions.subarray(0, loops.listSigned(codes.length, found ? -1 : 0, codes, positions));
}

/** The positions below `length` that are not among these. */
export function allBut(positions: Int32Array, length: number): Int32Array {
  const marks = ints(length).fill(0);
  loops.setAt(positions.length, -1, positions, marks);
  return whereFound(marks);
}

/** A frame that outlasts its piece: its row numbers and computed values are copied out of the work arrays. */
export function detached({ length, vectors }: Frame): Frame {
  const copies = new Map<Int32Array, Int32Array>();
  function copy(vector: Vector): Vector {
    if ('numbers' in vector) return { ...vector, numbers: vector.numbers.slice() };
    if (!vector.rows || vector.constant) return vector;
    const rows = copies.get(vector.rows) ?? vector.rows.slice();
    copies.set(vector.rows, rows);
    return { ...vector, rows };
  }
  return { length, vectors: vectors.map(copy) };
}

export function concatColumns(type: DataType, columns: readonly Column[], allocate = allocateFresh): Column {
  for (const column of columns) spend(columnBytes(column));
  const batches = columns.map((column) => ({ length: column.length, columns: [column] }));
  return transient(concatRanges([type], batches.map(whole), allocate).columns[0]);
}
