import { allocateFresh, type Allocate } from '../../batch/arena';
import type { Batch } from '../../batch/batch';
import { concatBatches, type BatchRange } from '../../batch/concat';
import { tally } from '../../batch/counting';
import { prefixSum } from '../../batch/layout';
import { orderByCode } from '../../batch/moves';
import { scatterColumn } from '../../batch/reorder';
import { takeColumn } from '../../batch/take';
import type { DataType } from '../../core/types';
import type { ShuffleLayout, WriterName } from '../../contract/stage';
import { reducersOf } from './partitioner';

/** A sorted run: rows ordered by reducer. Reducer r has the rows from index[r] until index[r + 1]. */
export interface Run {
  readonly batch: Batch;
  readonly index: Int32Array;
}

/** A stable sort by reducer. It gives the row numbers in their new order. */
type Ordering = (reducers: Int32Array, index: Int32Array) => Int32Array;

/** A run this small stays in the processor's cache while it is permute, which is several times faster. */
const RUN_ROWS = 16_384;
/** Merging has a fixed cost for each reducer in each run, so more reducers need longer runs. */
const RUN_ROWS_PER_REDUCER = 64;
const SORTS: Partial<Record<WriterName, Ordering>> = { sort: sortRecords, 'tungsten-sort': sortPointers };

/** Cuts a map task's rows into runs, and orders each by reducer. One reducer's rows keep their order. */
export class RunBuffer {
  recordsSorted = 0;
  readonly #runs: Run[] = [];
  #waiting: Batch[] = [];
  #waitingRows = 0;

  constructor(
    private readonly types: readonly DataType[],
    private readonly layout: ShuffleLayout,
    /** It may change between runs, as every writer orders a run alike. */
    public writer: WriterName,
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

/** The hash and bypass writers have no `sort`: they append each row to its reducer's block, comparing nothing. */
export function groupRows(
  batch: Batch,
  reducers: Int32Array,
  partitions: number,
  sort?: Ordering,
  allocate = allocateFresh,
): Run {
  const index = histogram(reducers, partitions);
  const alreadyGrouped = !sort && index.includes(batch.length);
  prefixSum(index);
  return {
    batch: alreadyGrouped ? batch : permute(batch, (sort ?? countingSort)(reducers, index), allocate),
    index,
  };
}

/** Fills `rows` with the batch's row numbers, ordered by reducer, and moves no data. */
export function listRows(
  batch: Batch,
  layout: ShuffleLayout,
  rows: Int32Array,
): Record<'reducers' | 'index', Int32Array> {
  const reducers = reducersOf(batch, layout);
  const index = prefixSum(histogram(reducers, layout.partitions));
  countingSort(reducers, index, rows);
  return { reducers, index };
}

/** A zero, and then each reducer's number of rows. */
function histogram(reducers: Int32Array, partitions: number): Int32Array {
  const sizes = new Int32Array(partitions + 1);
  tally(reducers, sizes.subarray(1));
  return sizes;
}

function permute({ length, columns }: Batch, rows: Int32Array, allocate: Allocate): Batch {
  return {
    length,
    columns: columns.map((column) =>
      // A scatter skips nulls, which most of a log's columns mostly are.
      column.validity
        ? scatterColumn(column.type, [{ column, rows }], allocate)
        : takeColumn(column, rows, allocate),
    ),
  };
}

export function rangesOf(runs: readonly Run[], reducer: number): BatchRange[] {
  return runs.map(({ batch, index }) => ({ batch, start: index[reducer], end: index[reducer + 1] }));
}

function countingSort(
  reducers: Int32Array,
  index: Int32Array,
  order: Int32Array = new Int32Array(reducers.length),
): Int32Array {
  orderByCode(reducers.length, reducers, index, order);
  return order;
}

/** The sort writer: a comparison sort of one object for each record. */
function sortRecords(reducers: Int32Array): Int32Array {
  const records = Array.from(reducers, (reducer, row) => ({ reducer, row }));
  records.sort((a, b) => a.reducer - b.reducer);
  return Int32Array.from(records, ({ row }) => row);
}

/** The Tungsten writer: it sorts 64-bit words, each with the reducer in its high half and the row's address in its low one. */
function sortPointers(reducers: Int32Array): Int32Array {
  const halves = new Int32Array(2 * reducers.length);
  for (let row = 0; row < reducers.length; row++) {
    halves[2 * row] = row;
    halves[2 * row + 1] = reducers[row];
  }
  new BigUint64Array(halves.buffer).sort();
  return reducers.map((_, at) => halves[2 * at]);
}
