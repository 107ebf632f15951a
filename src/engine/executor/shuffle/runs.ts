import { allocateFresh, type Allocate } from '../../batch/arena';
import type { Batch } from '../../batch/batch';
import { concatBatches, type BatchRange } from '../../batch/concat';
import { tally } from '../../batch/counting';
import { addUp, getBit, wordsOf } from '../../batch/layout';
import { scatterColumn } from '../../batch/reorder';
import type { DataType } from '../../core/types';
import type { ShuffleLayout, WriterName } from '../../contract/stage';
import { partitionsOf } from '../../batch/hashing/hash-columns';

/** Rows in reducer order, and the row at which each reducer's start. */
export interface Run {
  readonly batch: Batch;
  readonly index: Int32Array;
}

/** Gives the row numbers in reducer order. Each is stable. */
type Ordering = (reducers: Int32Array, index: Int32Array) => Int32Array;

/** A run this small stays in the processor's cache while it is reordered, which is several times faster. */
const RUN_ROWS = 16_384;
/** Merging costs the same for a reducer's share of a run however few rows it has. */
const RUN_ROWS_PER_REDUCER = 64;
const SORTS: Partial<Record<WriterName, Ordering>> = { sort: sortRecords, 'tungsten-sort': sortPointers };

/** Groups a map task's rows by reducer, a run at a time, keeping their order within each reducer's share. */
export class RunBuffer {
  recordsSorted = 0;
  readonly #runs: Run[] = [];
  #waiting: Batch[] = [];
  #waitingRows = 0;

  constructor(
    private readonly types: readonly DataType[],
    private readonly layout: ShuffleLayout,
    private readonly writer: WriterName,
    private readonly allocate: Allocate = allocateFresh,
  ) {}

  add(batch: Batch): void {
    this.#waiting.push(batch);
    this.#waitingRows += batch.length;
    if (this.#waitingRows >= Math.max(RUN_ROWS, RUN_ROWS_PER_REDUCER * this.layout.partitions))
      this.#closeRun();
  }

  /** Empties the buffer. */
  take(): Run[] {
    this.#closeRun();
    return this.#runs.splice(0);
  }

  #closeRun(): void {
    if (this.#waitingRows === 0) return;
    const all = this.#waiting.length === 1 ? this.#waiting[0] : concatBatches(this.types, this.#waiting);
    this.#waiting = [];
    this.#waitingRows = 0;
    const written = { length: all.length, columns: all.columns.slice(0, this.layout.width) };
    const sort = SORTS[this.writer];
    if (sort) this.recordsSorted += all.length;
    this.#runs.push(
      groupRows(written, reducersOf(all, this.layout), this.layout.partitions, sort, this.allocate),
    );
  }
}

/** Without a `sort`, each row is dealt straight to its reducer's place. */
export function groupRows(
  batch: Batch,
  reducers: Int32Array,
  partitions: number,
  sort?: Ordering,
  allocate = allocateFresh,
): Run {
  const index = sizesOf(reducers, partitions);
  const alreadyGrouped = !sort && index.includes(batch.length);
  addUp(index);
  return {
    batch: alreadyGrouped ? batch : reordered(batch, (sort ?? deal)(reducers, index), allocate),
    index,
  };
}

/** Fills `rows` with their numbers, in the order that a run has them. */
export function listRows(
  batch: Batch,
  layout: ShuffleLayout,
  rows: Int32Array,
): Record<'reducers' | 'index', Int32Array> {
  const reducers = reducersOf(batch, layout);
  const index = addUp(sizesOf(reducers, layout.partitions));
  deal(reducers, index, rows);
  return { reducers, index };
}

/** A zero, and then each reducer's number of rows. */
function sizesOf(reducers: Int32Array, partitions: number): Int32Array {
  const sizes = new Int32Array(partitions + 1);
  tally(reducers, sizes.subarray(1));
  return sizes;
}

function reordered({ length, columns }: Batch, rows: Int32Array, allocate: Allocate): Batch {
  return {
    length,
    columns: columns.map((column) => scatterColumn(column.type, [{ column, rows }], allocate)),
  };
}

export function rangesOf(runs: readonly Run[], reducer: number): BatchRange[] {
  return runs.map(({ batch, index }) => ({ batch, start: index[reducer], end: index[reducer + 1] }));
}

function reducersOf(batch: Batch, { partitioner, partitions }: ShuffleLayout): Int32Array {
  switch (partitioner.kind) {
    case 'single':
      return new Int32Array(batch.length);
    case 'hash':
      return partitionsOf(
        partitioner.columns.map((i) => batch.columns[i]),
        batch.length,
        partitions,
      );
    case 'column': {
      const column = batch.columns[partitioner.column];
      if (column.type.kind !== 'int') throw new Error('The column that holds the partition is not an INT.');
      const { validity } = column;
      const reducers = wordsOf(column).subarray(0, batch.length);
      if (reducers.some((r, row) => r < 0 || r >= partitions || (validity && !getBit(validity, row)))) {
        throw new Error(`A row was placed in none of the shuffle's ${partitions} partitions.`);
      }
      return reducers;
    }
  }
}

function deal(
  reducers: Int32Array,
  index: Int32Array,
  order: Int32Array = new Int32Array(reducers.length),
): Int32Array {
  const next = index.slice();
  for (let row = 0; row < reducers.length; row++) order[next[reducers[row]]++] = row;
  return order;
}

/** Compares an object for each record. */
function sortRecords(reducers: Int32Array): Int32Array {
  const records = Array.from(reducers, (reducer, row) => ({ reducer, row }));
  records.sort((a, b) => a.reducer - b.reducer);
  return Int32Array.from(records, ({ row }) => row);
}

/** Sorts 64-bit words, each with the reducer in its high half and the row's address in its low one. */
function sortPointers(reducers: Int32Array): Int32Array {
  const halves = new Int32Array(2 * reducers.length);
  for (let row = 0; row < reducers.length; row++) {
    halves[2 * row] = row;
    halves[2 * row + 1] = reducers[row];
  }
  new BigUint64Array(halves.buffer).sort();
  return reducers.map((_, at) => halves[2 * at]);
}
