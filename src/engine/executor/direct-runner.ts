// Runs a task that only moves rows, on Arrow columns and without DuckDB.
import { decodeBatches } from '../batch/arrow';
import type { Batch } from '../batch/batch';
import { batchBytes } from '../batch/layout';
import type { Direct } from '../contract/stage';
import { totalBytes } from '../contract/shuffle-blocks';
import { shaped, sortPicks } from './direct-columns';
import { fileKey, type ResolvedInput } from '../contract/executor-protocol';
import { countShuffleRead, fetchPicks, readShuffle } from './shuffle/reader';
import type { TaskContext } from './memory/task-context';

export async function* runDirect(
  direct: Direct,
  inputs: readonly ResolvedInput[],
  task: TaskContext,
): AsyncGenerator<Batch> {
  for (const input of inputs) {
    if (input.kind === 'shuffle' && direct.sortBy.length > 0) {
      const bytes = totalBytes(input.blocks);
      await task.memory.take(bytes);
      countShuffleRead(input, task);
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
    const held = environment.relations.takeColumns(fileKey(input.fileId));
    if (held) return yield* held;
    metrics.partitionLoads++;
    return yield* decodeBatches(input.types, [await environment.files.read(input.fileId, true)]);
  }
  if (input.kind !== 'source' && input.kind !== 'rows')
    throw new Error(`A direct task cannot read ${input.kind}.`);
  for await (const batch of input.kind === 'rows' ? [input.batch] : task.sourceRows(input)) {
    metrics.inputRows += batch.length;
    metrics.inputBytes += batchBytes(batch);
    yield batch;
  }
}
