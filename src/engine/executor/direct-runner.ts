// Runs a task that only moves rows, on Arrow columns and without DuckDB.
import type { Batch } from '../batch/batch';
import { batchBytes } from '../batch/layout';
import { filesOf, type Direct } from '../contract/stage';
import { totalBytes } from '../contract/shuffle-blocks';
import { shaped, sortPicks } from './direct-columns';
import { sortExternally } from './external-sort';
import type { ResolvedInput } from '../contract/executor-protocol';
import { countShuffleRead, fetchPicks, readShuffle } from './shuffle/reader';
import type { TaskContext } from './memory/task-context';

/** A sort spills if its input is more than `limit`. */
export async function* runDirect(
  direct: Direct,
  inputs: readonly ResolvedInput[],
  limit: number,
  task: TaskContext,
): AsyncGenerator<Batch> {
  for (const input of inputs) {
    if (input.kind === 'shuffle' && direct.sortBy.length > 0) {
      const bytes = totalBytes(input.blocks);
      countShuffleRead(input, task);
      if (bytes > limit) {
        yield* sortExternally(direct, input, limit, task);
        continue;
      }
      await task.memory.take(bytes);
      const sorted = sortPicks(direct, input.types, await fetchPicks(input, task));
      if (sorted.length > 0) yield sorted;
      task.memory.release(bytes);
      continue;
    }
    for await (const batch of read(input, task)) {
      if (direct.counter !== undefined) task.countRows(direct.counter, batch.length);
      if (batch.length > 0) yield shaped(direct, batch);
      await task.pause();
    }
  }
}

async function* read(input: ResolvedInput, task: TaskContext): AsyncGenerator<Batch> {
  const { metrics, environment } = task;
  if (input.kind === 'shuffle') return yield* readShuffle(input, task);
  if (input.kind === 'file') {
    metrics.inputRows += input.rows;
    metrics.inputBytes += input.bytes;
    for (const file of filesOf(input)) yield await environment.fileCache.readOnce(file, metrics);
    return;
  }
  if (input.kind !== 'source' && input.kind !== 'rows')
    throw new Error(`A direct task cannot read ${input.kind}.`);
  for await (const batch of input.kind === 'rows' ? [input.batch] : task.sourceRows(input)) {
    metrics.inputRows += batch.length;
    metrics.inputBytes += batchBytes(batch);
    yield batch;
  }
}
