// Sorts a reducer's input that does not fit in memory: it spills sorted runs, and merges them a block of each at a time.
import type { Batch } from '../batch/batch';
import type { BatchRange } from '../batch/concat';
import { firstWhere, range } from '../batch/counting';
import { batchBytes } from '../batch/layout';
import type { BatchPick } from '../batch/reorder';
import { columnReader } from '../batch/values';
import type { ResolvedShuffle } from '../contract/executor-protocol';
import { totalBytes, type FileBlock } from '../contract/shuffle-blocks';
import type { Direct } from '../contract/stage';
import type { DataType, Value } from '../core/types';
import { sortPicks } from './direct-columns';
import { readScratch } from './memory/scratch';
import type { TaskContext } from './memory/task-context';
import { BufferedOutput } from './shuffle/buffered-output';
import { fetchRounds, rangeBytes } from './shuffle/reader';
import { layOutFile, readFileBlock } from './shuffle/spill-file';

/** Longer runs would sort more slowly, in more new memory, and save little in the merge. */
const MAX_RUN_BYTES = 128 * 2 ** 20;
const MAX_BLOCK_BYTES = 8 * 2 ** 20;
/** However little memory there is, smaller blocks would be mostly overhead. */
const LEAST_BLOCK_ROWS = 256;

/** The rows of `sortPicks`, in pieces. Equal ones keep their order, so the `limit` makes no difference to it. */
export async function* sortExternally(
  direct: Direct,
  input: ResolvedShuffle,
  limit: number,
  task: TaskContext,
): AsyncGenerator<Batch> {
  // A sort holds its rows twice.
  const runBytes = Math.min(MAX_RUN_BYTES, limit / 2);
  const blockBytes = Math.min(MAX_BLOCK_BYTES, limit / 2 / Math.ceil(totalBytes(input.blocks) / runBytes));
  const runs: Run[] = [];
  for await (const ranges of inputsOfRuns(input, runBytes, task)) {
    const bytes = 2 * rangeBytes(ranges);
    await task.memory.take(bytes);
    const sorted = sortPicks(direct, input.types, ranges.map(pickOf));
    if (sorted.length > 0)
      runs.push(new Run(await spill(sorted, blockBytes, task), typesOf(sorted), direct, task));
    task.memory.release(bytes);
  }
  const held = 2 * runs.length * Math.ceil(blockBytes);
  await task.memory.take(held);
  try {
    yield* merge(runs, direct, task);
  } finally {
    task.memory.release(held);
  }
}

async function* inputsOfRuns(
  { types, blocks }: ResolvedShuffle,
  runBytes: number,
  task: TaskContext,
): AsyncGenerator<BatchRange[]> {
  let [ranges, bytes] = [[] as BatchRange[], 0];
  for await (const round of fetchRounds(types, blocks, task, runBytes)) {
    if (bytes > 0 && bytes + rangeBytes(round) > runBytes) {
      yield ranges;
      [ranges, bytes] = [[], 0];
    }
    ranges.push(...round);
    bytes += rangeBytes(round);
  }
  if (ranges.length > 0) yield ranges;
}

async function spill(batch: Batch, blockBytes: number, { memory, plan }: TaskContext): Promise<FileBlock[]> {
  const rows = Math.max(LEAST_BLOCK_ROWS, Math.floor((batch.length * blockBytes) / batchBytes(batch)));
  const index = Int32Array.from({ length: Math.ceil(batch.length / rows) + 1 }, (_, i) =>
    Math.min(batch.length, i * rows),
  );
  const [fileId, output] = [memory.newFileId(), new BufferedOutput(plan.fileBuffer)];
  const { parts, blocks } = layOutFile(fileId, typesOf(batch), [{ batch, index }], output);
  await memory.writeSpill(fileId, parts, 'temporary');
  return blocks.filter((block) => block !== undefined);
}

/** No row on disk comes before the least of the blocks' last keys, so each step gives all rows up to that. */
async function* merge(all: readonly Run[], direct: Direct, task: TaskContext): AsyncGenerator<Batch> {
  const columns = direct.columns.map((_, column) => ({ kind: 'column', column }) as const);
  for (let runs = all; ; await task.pause()) {
    const left: Run[] = [];
    for (const run of runs) if (await run.fill()) left.push(run);
    runs = left;
    if (runs.length === 0) return;
    const first = runs.reduce((least, run) => (compareKeys(run.lastKey, least.lastKey) < 0 ? run : least));
    // The next block of that run may have the same key again, so the later runs' equal rows must wait.
    const ranges = runs.map((run, i) => run.takeUpTo(first.lastKey, i <= left.indexOf(first)));
    const picks = ranges.filter(({ start, end }) => end > start).map(pickOf);
    yield sortPicks({ columns, sortBy: direct.sortBy }, first.types, picks);
  }
}

/** A sorted run on disk, and the rows of its current block that have not been taken. */
class Run {
  lastKey: readonly Value[] = [];
  #batch: Batch = { length: 0, columns: [] };
  #keyAt: (row: number) => Value[] = () => [];
  #start = 0;

  constructor(
    private readonly blocks: FileBlock[],
    readonly types: readonly DataType[],
    private readonly direct: Direct,
    private readonly task: TaskContext,
  ) {}

  /** Reads the next block if this one is used up. False at the end of the run. */
  async fill(): Promise<boolean> {
    if (this.#start < this.#batch.length) return true;
    const block = this.blocks.shift();
    if (!block) return false;
    const content = await readScratch(this.task.environment.files, block.fileId, block.start, block.end);
    const batch = readFileBlock(this.types, block, content, 0);
    const readers = this.direct.sortBy.map((i) => columnReader(batch.columns[i]));
    [this.#batch, this.#start] = [batch, 0];
    this.#keyAt = (row): Value[] => readers.map((read) => read(row));
    this.lastKey = this.#keyAt(batch.length - 1);
    return true;
  }

  takeUpTo(key: readonly Value[], inclusive: boolean): BatchRange {
    const [batch, start] = [this.#batch, this.#start];
    this.#start = firstWhere(start, batch.length, (row) => compareKeys(this.#keyAt(row), key) >= +inclusive);
    return { batch, start, end: this.#start };
  }
}

/** Of integers, nulls first. */
function compareKeys(a: readonly Value[], b: readonly Value[]): -1 | 0 | 1 {
  const at = a.findIndex((value, i) => value !== b[i]);
  if (at < 0) return 0;
  const [left, right] = [a[at], b[at]];
  return left === null || (right !== null && left < right) ? -1 : 1;
}

function pickOf({ batch, start, end }: BatchRange): BatchPick {
  return { batch, rows: range(start, end) };
}

function typesOf({ columns }: Batch): DataType[] {
  return columns.map(({ type }) => type);
}
