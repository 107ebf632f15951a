// Fetches a reducer's blocks, in rounds of at most `spark.reducer.maxSizeInFlight`.
import type { Batch } from '../../batch/batch';
import { concatRanges, whole, type BatchRange } from '../../batch/concat';
import { range } from '../../batch/counting';
import { batchBytes } from '../../batch/layout';
import type { BatchPick } from '../../batch/reorder';
import { takeBatch } from '../../batch/take';
import type { DataType } from '../../core/types';
import { totalBytes, type StoredBlock } from '../../contract/shuffle-blocks';
import { readBlock } from '../../batch/block';
import { readFileBlock } from './spill-file';
import type { FileStore } from '../../storage/store';
import type { ResolvedShuffle } from '../../contract/executor-protocol';
import { readScratch } from '../memory/scratch';
import type { TaskContext } from '../memory/task-context';

/** A read from disk is mostly waiting. In Node each takes a file descriptor. */
const BLOCKS_AT_ONCE = 16;

/** A shuffle's rows in map order, without DuckDB. No batch is a view of shared memory. */
export async function* readShuffle(input: ResolvedShuffle, task: TaskContext): AsyncGenerator<Batch> {
  countShuffleRead(input, task);
  const limit = Math.max(task.memory.available(), task.plan.regions.unified / 4) / 4;
  for await (const round of fetchRounds(input.types, input.blocks, task, limit)) {
    yield concatRanges(input.types, round);
  }
}

export async function fetchAll({ types, blocks }: ResolvedShuffle, task: TaskContext): Promise<BatchRange[]> {
  const ranges: BatchRange[] = [];
  for await (const round of fetchRounds(types, blocks, task)) ranges.push(...round);
  return ranges;
}

/** As `fetchAll`, but rows that a map has only listed are not copied. */
export async function fetchPicks(input: ResolvedShuffle, task: TaskContext): Promise<BatchPick[]> {
  const picks: BatchPick[] = [];
  for (const round of roundsOf(input.blocks, task.plan.maxSizeInFlight)) {
    const others = round.filter((block) => !('pick' in block));
    if (others.length === round.length) {
      for await (const ranges of fetchRounds(input.types, round, task)) picks.push(...ranges.map(pickOf));
      continue;
    }
    const ranges = await open(input.types, others, task.environment.files);
    countRound(totalBytes(round), task);
    let next = 0;
    for (const block of round) picks.push('pick' in block ? block.pick : pickOf(ranges[next++]));
    await task.pause();
  }
  return picks;
}

function pickOf({ batch, start, end }: BatchRange): BatchPick {
  return { batch, rows: range(start, end) };
}

export function countShuffleRead({ blocks }: ResolvedShuffle, { metrics, environment }: TaskContext): void {
  for (const block of blocks) {
    metrics.shuffleReadRows += block.rows;
    metrics.shuffleReadBytes += block.bytes;
    if (block.owner !== environment.executorId) metrics.shuffleRemoteRows += block.rows;
    if ('pick' in block || ('buffer' in block && !(block.buffer instanceof ArrayBuffer)))
      metrics.shuffleSharedRows += block.rows;
  }
}

/** A block that is larger than a round is handed on in pieces, though one on disk has to be read whole. */
export async function* fetchRounds(
  types: readonly DataType[],
  blocks: readonly StoredBlock[],
  task: TaskContext,
  limit = Infinity,
): AsyncGenerator<BatchRange[]> {
  const { plan, environment } = task;
  const maxBytes = Math.min(plan.maxSizeInFlight, limit);
  const count = (bytes: number): void => {
    // What the task spilled itself has no owner, and reading that back is no fetch.
    if ('owner' in blocks[0]) countRound(bytes, task);
  };
  for (const round of roundsOf(blocks, maxBytes)) {
    const ranges = await open(types, round, environment.files);
    const bytes = totalBytes(round);
    const inPlace = bytes > maxBytes && 'buffer' in round[0];
    if (!inPlace) count(bytes);
    for (const piece of bytes > maxBytes ? cut(ranges[0], maxBytes).map((part) => [part]) : [ranges]) {
      if (inPlace) count(rangeBytes(piece));
      yield piece;
      await task.pause();
    }
  }
}

function countRound(bytes: number, { metrics }: TaskContext): void {
  metrics.fetchRounds++;
  metrics.peakFetchedBytes = Math.max(metrics.peakFetchedBytes, bytes);
}

export function rangeBytes(ranges: readonly BatchRange[]): number {
  return ranges.reduce((sum, { batch, start, end }) => sum + batchBytes(batch, start, end), 0);
}

function roundsOf(blocks: readonly StoredBlock[], maxBytes: number): StoredBlock[][] {
  const rounds: StoredBlock[][] = [];
  let bytes = Infinity;
  for (const block of blocks.flatMap((given) => piecesOf(given, maxBytes))) {
    if (bytes + block.bytes > maxBytes) {
      rounds.push([]);
      bytes = 0;
    }
    rounds[rounds.length - 1].push(block);
    bytes += block.bytes;
  }
  return rounds;
}

/** A list is cut before its rows are copied. Its pieces are taken to have rows of the same size. */
function piecesOf(block: StoredBlock, maxBytes: number): StoredBlock[] {
  if (!('pick' in block) || block.bytes <= maxBytes) return [block];
  const size = Math.max(1, Math.floor((block.rows * maxBytes) / block.bytes));
  return Array.from({ length: Math.ceil(block.rows / size) }, (_, i) => {
    const rows = block.pick.rows.subarray(i * size, (i + 1) * size);
    const bytes = Math.floor((block.bytes * rows.length) / block.rows);
    return { ...block, pick: { ...block.pick, rows }, rows: rows.length, bytes };
  });
}

/** A round's blocks in one file are those of neighbouring reducers, so one read takes them all. */
async function open(
  types: readonly DataType[],
  round: readonly StoredBlock[],
  files: FileStore,
): Promise<BatchRange[]> {
  const spans = new Map<string, { start: number; end: number; content?: Promise<ArrayBuffer> }>();
  for (const block of round) {
    if ('fileId' in block)
      spans.set(block.fileId, { start: (spans.get(block.fileId) ?? block).start, end: block.end });
  }
  async function rangeOf(block: StoredBlock): Promise<BatchRange> {
    if ('pick' in block) return whole(takeBatch(block.pick.batch, block.pick.rows));
    if (!('fileId' in block)) return readBlock(types, block);
    const span = spans.get(block.fileId) ?? { start: block.start, end: block.end };
    span.content ??= readScratch(files, block.fileId, span.start, span.end);
    return whole(readFileBlock(types, block, await span.content, block.start - span.start));
  }
  const ranges: BatchRange[] = [];
  for (let at = 0; at < round.length; at += BLOCKS_AT_ONCE) {
    const opening = round.slice(at, at + BLOCKS_AT_ONCE).map(rangeOf);
    // No read may outlast a task that another has failed.
    await Promise.allSettled(opening);
    ranges.push(...(await Promise.all(opening)));
  }
  return ranges;
}

function cut(rows: BatchRange, maxBytes: number): BatchRange[] {
  const { start, end } = rows;
  if (end - start === 1 || rangeBytes([rows]) <= maxBytes) return [rows];
  const middle = (start + end) >>> 1;
  return [...cut({ ...rows, end: middle }, maxBytes), ...cut({ ...rows, start: middle }, maxBytes)];
}
