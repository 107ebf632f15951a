// The map side of a shuffle. A writer partitions its task's rows, buffers them as runs ordered by reducer, spills
// the runs when memory is short, and leaves a block for each reducer to fetch. Spark's writers differ in two ways:
//
//   writer              orders rows by            leaves
//   hash                appending to each block   a file for each reducer
//   consolidated-hash   appending to each block   a segment in each reducer's file, which an executor's tasks share
//   bypass              appending to each block   one file and its index
//   sort                sorting records           one file and its index
//   tungsten-sort       sorting packed pointers   one file and its index
import { Arena } from '../../batch/arena';
import type { Batch } from '../../batch/batch';
import { concatRanges } from '../../batch/concat';
import { batchBytes } from '../../batch/layout';
import { isMostlyShared } from '../../batch/shared-batch';
import type { DataType } from '../../core/types';
import { ShufflebookError } from '../../core/errors';
import { reason } from '../../core/reason';
import type { TaskOutput } from '../../contract/executor-protocol';
import type { TaskContext } from '../memory/task-context';
import { totalBytes, type MapOutput, type StoredBlock } from '../../contract/shuffle-blocks';
import { total } from '../../core/total';
import { BufferedOutput } from './buffered-output';
import { listedOutput } from './listed-output';
import { allocate, serialize } from '../../batch/block';
import { rangesOf, RunBuffer, type Run } from './runs';
import { ShuffleGroups } from '../memory/shuffle-groups';
import { layOutFile } from './spill-file';

type Target = TaskOutput & { kind: 'shuffle' };
type Written = Pick<MapOutput, 'data' | 'rows' | 'bytes' | 'memoryBytes'>;

/** Rows are copied twice on their way out, and one buffer's offsets have 31 bits. */
const MAX_BUFFERED_BYTES = 2 ** 29;
/** DuckDB streams a result of any size, so without a limit a runaway join would fill the disk. */
const MAX_BYTES = 2 ** 33;
/** The least share of unified memory that a spill holds. Without it, every batch could become a file. */
const LEAST_SPILL_SHARE = 1 / 8;

/** Writes a map task's rows, in memory if the task and the cluster have room for them, and otherwise to disk. */
export async function writeShuffle(
  batches: AsyncIterable<Batch>,
  types: readonly DataType[],
  target: Target,
  task: TaskContext,
): Promise<MapOutput> {
  const writer = new ShuffleWriter(types, target, task);
  task.memory.spillOutput = () => writer.spillIfLargeEnough();
  for await (const batch of batches) await writer.add(batch);
  return writer.finish();
}

class ShuffleWriter {
  readonly #types: readonly DataType[];
  /** Holds the runs. The output is copied from them, so they can be freed when the task finishes. */
  readonly #arena = new Arena();
  readonly #buffer: RunBuffer;
  readonly #output: BufferedOutput;
  readonly #spilled: StoredBlock[][];
  /** The task's only batch so far, if it is in shared memory, where reducers can read it without a copy. */
  #inPlace?: Batch;
  #bufferedBytes = 0;
  #diskBytes = 0;
  /** Counted before compression, which can shrink a runaway join's rows to almost nothing. */
  #spilledBytes = 0;

  constructor(
    types: readonly DataType[],
    private readonly target: Target,
    private readonly task: TaskContext,
  ) {
    this.#types = types.slice(0, target.layout.width);
    this.#buffer = new RunBuffer(types, target.layout, target.writer, this.#arena.allocate);
    this.#output = new BufferedOutput(task.plan.fileBuffer);
    this.#spilled = this.#byReducer(() => []);
  }

  async add(batch: Batch): Promise<void> {
    const { memory, metrics } = this.task;
    const bytes = batchBytes(batch);
    metrics.outputRows += batch.length;
    if (this.task.gaveObjects) this.#buffer.writer = this.target.writerForObjects ?? this.target.writer;
    const { partitioner, partitions } = this.target.layout;
    if (partitioner.kind === 'hash') this.task.keys.offerColumns(batch, partitioner.columns, partitions);
    if (this.#bufferedBytes + bytes > MAX_BUFFERED_BYTES) await this.#spill(this.#takeRuns());
    await memory.take(bytes);
    this.#bufferInPlaceRows();
    const isOnlyBypassBatch = metrics.outputRows === batch.length && this.target.writer === 'bypass';
    if (isOnlyBypassBatch && this.task.environment.sharedMemory && isMostlyShared(batch))
      this.#inPlace = batch;
    else this.#buffer.add(batch);
    this.#bufferedBytes += bytes;
  }

  async spillIfLargeEnough(): Promise<void> {
    if (this.#bufferedBytes >= LEAST_SPILL_SHARE * this.task.plan.regions.unified)
      await this.#spill(this.#takeRuns());
  }

  async finish(): Promise<MapOutput> {
    const { metrics, plan, inputLimit, ranSteps } = this.task;
    const fits =
      this.#diskBytes === 0 && this.#bufferedBytes <= Math.min(plan.outputRoom, plan.regions.unified);
    const written = (fits && this.#writeRowLists()) || (await this.#writeRuns(fits));
    this.#arena.release();
    metrics.shuffleWriteRows = metrics.outputRows;
    metrics.shuffleWriteBytes = total(written.bytes);
    metrics.recordsSorted += this.#buffer.recordsSorted;
    metrics.bufferFlushes += this.#output.flushes;
    return {
      ...written,
      diskBytes: this.#diskBytes,
      filePrefix: plan.taskFiles,
      inputLimit,
      ranSteps,
      writer: this.#buffer.writer,
      hotKeys: this.task.keys.commonest(),
      draws: this.task.keys.draws(),
    };
  }

  /** Gives each reducer a list of row numbers. Undefined unless the rows can stay where they are. */
  #writeRowLists(): Written | undefined {
    const { metrics, plan } = this.task;
    const listed = this.#inPlace && listedOutput(this.#inPlace, this.target.layout, plan.outputRoom);
    if (!listed) return undefined;
    metrics.blocksWritten++;
    const { blocks, bytes } = listed;
    return { data: { kind: 'blocks', blocks }, ...sizesOf(blocks), memoryBytes: bytes };
  }

  async #writeRuns(mayFit: boolean): Promise<Written> {
    const runs = this.#takeRuns();
    return (mayFit && runs.length > 0 && this.#writeToMemory(runs)) || this.#writeToDisk(runs);
  }

  #bufferInPlaceRows(): void {
    if (this.#inPlace) this.#buffer.add(this.#inPlace);
    this.#inPlace = undefined;
  }

  #takeRuns(): Run[] {
    this.#bufferInPlaceRows();
    return this.#buffer.take();
  }

  /** Undefined if, with its headers, the output is more than the task's room. */
  #writeToMemory(runs: readonly Run[]): Written | undefined {
    const { writer } = this.target;
    return writer === 'hash' || writer === 'consolidated-hash'
      ? this.#writeFilePerReducer(runs)
      : this.#writeIndexedFile(runs);
  }

  #writeIndexedFile(runs: readonly Run[]): Written | undefined {
    const { metrics, plan, environment } = this.task;
    const batch =
      runs.length === 1
        ? runs[0].batch
        : concatRanges(
            this.#types,
            this.#byReducer((r) => rangesOf(runs, r)).flat(),
            this.#arena.allocateAny,
          );
    const index = runs[0].index.map((_, r) => runs.reduce((sum, run) => sum + run.index[r], 0));
    const serialized = serialize(batch, index);
    if (serialized.size > plan.outputRoom) return undefined;
    const buffer = allocate(serialized.size, environment.sharedMemory);
    this.#output.copyInto(serialized, buffer);
    metrics.blocksWritten++;
    const rows = index.subarray(1).map((end, r) => end - index[r]);
    const bytes = Float64Array.from(rows, (count, r) => count && batchBytes(batch, index[r], index[r + 1]));
    return { data: { kind: 'indexed', buffer }, rows, bytes, memoryBytes: serialized.size };
  }

  /** As Spark's hash writers did, it opens a reducer's file even when it has no rows for it. */
  #writeFilePerReducer(runs: readonly Run[]): Written | undefined {
    const { metrics, plan, environment } = this.task;
    const consolidated = this.target.writer === 'consolidated-hash';
    const batches = this.#byReducer((r) => concatRanges(this.#types, rangesOf(runs, r)));
    const serialized = batches.map((batch) => serialize(batch));
    const needed = total(serialized.map(({ size }) => size));
    if ((consolidated ? ShuffleGroups.mostAllocated(needed) : needed) > plan.outputRoom) return undefined;
    let memoryBytes = 0;
    const blocks = batches.map((batch, r): StoredBlock[] => {
      const { size } = serialized[r];
      const { buffer, offset, opensFile, allocated } = consolidated
        ? environment.shuffleGroups.append(this.target.shuffleId, r, size)
        : { buffer: allocate(size, environment.sharedMemory), offset: 0, opensFile: true, allocated: size };
      this.#output.copyInto(serialized[r], buffer, offset);
      metrics.blocksWritten += Number(opensFile);
      memoryBytes += allocated;
      return [{ buffer, offset, reducers: [0, 1], rows: batch.length, bytes: batchBytes(batch) }];
    });
    return { data: { kind: 'blocks', blocks }, ...sizesOf(blocks), memoryBytes };
  }

  async #writeToDisk(runs: readonly Run[]): Promise<Written> {
    await this.#spill(runs);
    const blocks = this.#spilled;
    const data = this.#diskBytes > 0 ? ({ kind: 'blocks', blocks } as const) : undefined;
    return { data, ...sizesOf(blocks), memoryBytes: 0 };
  }

  async #spill(runs: readonly Run[]): Promise<void> {
    if (runs.length === 0) return;
    const { memory, metrics } = this.task;
    const fileId = memory.newFileId();
    const { parts, blocks } = layOutFile(fileId, this.#types, runs, this.#output);
    this.#diskBytes += await memory.writeSpill(fileId, parts, 'output');
    metrics.blocksWritten++;
    blocks.forEach((block, r) => block && this.#spilled[r].push(block));
    this.#spilledBytes += totalBytes(blocks.flatMap((block) => block ?? []));
    memory.release(this.#bufferedBytes);
    this.#bufferedBytes = 0;
    if (this.#spilledBytes > MAX_BYTES) {
      throw new ShufflebookError(
        'execution',
        reason(
          'SHUFFLE_OUTPUT_TOO_LARGE',
          'One task made over 8 GB of rows for a shuffle. Filter or aggregate them first, or use more partitions.',
        ),
      );
    }
  }

  #byReducer<T>(make: (reducer: number) => T): T[] {
    return Array.from({ length: this.target.layout.partitions }, (_, reducer) => make(reducer));
  }
}

function sizesOf(blocks: readonly (readonly StoredBlock[])[]): Pick<MapOutput, 'rows' | 'bytes'> {
  return {
    rows: Int32Array.from(blocks, (own) => total(own.map((block) => block.rows))),
    bytes: Float64Array.from(blocks, totalBytes),
  };
}
