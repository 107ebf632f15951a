// How a program gets its records: from shuffles, files, caches, broadcasts and statements.
import { decodeBatches } from '../batch/arrow';
import type { Batch } from '../batch/batch';
import { sliceBatch } from '../batch/concat';
import { batchBytes } from '../batch/layout';
import { STRING } from '../core/types';
import { CHUNK_RECORDS, collect, inChunks, type Chunks } from './rdd/chunks';
import { runPipeline } from './rdd/pipeline';
import { deepFreeze, weigh } from '../contract/rdd/plain-data';
import { batchOfTexts, deserialize, serialize, textsOf } from '../contract/rdd/plain-serializer';
import { recordType, variableId, type Format, type Pipeline } from '../contract/rdd/program';
import { serializerFor } from './rdd/serializers';
import type { OperatorMemory } from './rdd/spilling';
import { recordsOfRows } from './rdd/table-rows';
import type { TaskScope } from './rdd/task-scope';
import { unpackBatch } from '../batch/block';
import { levelTraits } from '../contract/storage-level';
import { keyTooLarge } from './memory/memory-errors';
import type {
  ResolvedBroadcast,
  ResolvedCache,
  ResolvedFragment,
  ResolvedProgram,
} from '../contract/executor-protocol';
import { readShuffle } from './shuffle/reader';
import type { TaskContext } from './memory/task-context';

export class ProgramInputs {
  constructor(
    private readonly task: TaskContext,
    private readonly scope: TaskScope,
    private readonly runStatement: (fragment: ResolvedFragment) => AsyncIterable<Batch>,
  ) {}

  /** Loads the broadcast variables that a program's functions need, and gives its pipeline's records. */
  async open(fragment: ResolvedProgram): Promise<Chunks> {
    const { task, scope } = this;
    for (const input of fragment.inputs) {
      if (input.kind === 'broadcast')
        scope.broadcasts.set(variableId(input.relation), await this.#variable(input));
    }
    return runPipeline(fragment.program.pipeline, {
      scope,
      memory: workspaceOf(task),
      read: (leaf) => this.#read(leaf, fragment),
      pause: () => task.pause(),
      needPython: () => task.needPython(),
    });
  }

  async *#read(leaf: Pipeline & { relation: string }, { inputs, queries }: ResolvedProgram): Chunks {
    const { task } = this;
    const query = queries.find(({ relation }) => relation === leaf.relation);
    if (leaf.kind === 'rows' && query) {
      return yield* decoded(this.runStatement(query.compute), (batch) =>
        recordsOfRows(batch, leaf.schema, leaf.form),
      );
    }
    const input = inputs.find(({ relation }) => relation === leaf.relation);
    if (leaf.kind === 'records' && input) {
      const { read } = serializerFor(leaf.format);
      switch (input.kind) {
        case 'shuffle':
          return yield* decoded(readShuffle(input, task), read);
        case 'cached':
          return yield* this.#cached(input, leaf.format);
        case 'rows':
          return yield* decoded(this.#counted([input.batch]), read);
        case 'file': {
          const stream = await task.environment.files.read(input.fileId);
          task.metrics.partitionLoads++;
          return yield* decoded(this.#counted(decodeBatches(input.types, [stream])), read);
        }
      }
    }
    throw new Error(`A program cannot read ${leaf.relation}.`);
  }

  #counted(batches: readonly Batch[]): readonly Batch[] {
    for (const batch of batches) {
      this.task.metrics.inputRows += batch.length;
      this.task.metrics.inputBytes += batchBytes(batch);
    }
    return batches;
  }

  async *#cached(input: ResolvedCache, format: Format): Chunks {
    const { task } = this;
    const { blocks } = task.environment;
    const { read, write } = serializerFor(format);
    const { compute, key, level } = input;
    if (blocks.has(key) || !compute || !('program' in compute)) {
      const block = await blocks.read(key, task);
      return yield* block.kind === 'objects'
        ? inChunks(block.value as unknown[])
        : decoded(block.batches, read);
    }
    const types = [recordType(format)];
    const batchOf = (chunk: readonly unknown[]): Batch => ({ length: chunk.length, columns: [write(chunk)] });
    const chunks = await this.open(compute);
    if (levelTraits(level).deserialized) {
      const value = await collect(chunks);
      const serialize = (): Batch[] => Array.from(inChunks(value), batchOf);
      const objects = { value, rows: value.length, bytes: weigh(value), serialize };
      deepFreeze(value);
      await blocks.put(input, { types, objects }, task);
      return yield* inChunks(value);
    }
    const batches: Batch[] = [];
    for await (const chunk of chunks) batches.push(batchOf(chunk));
    await blocks.put(input, { types, batches }, task);
    yield* decoded(batches, read);
  }

  async #variable({ key, content }: ResolvedBroadcast): Promise<unknown> {
    const { task } = this;
    const { blocks } = task.environment;
    if (content && !blocks.has(key)) {
      const value = deserialize(textsOf(unpackBatch([STRING], content))[0]);
      const objects = {
        value,
        rows: 1,
        bytes: weigh(value),
        serialize: () => [batchOfTexts([serialize(value)])],
      };
      deepFreeze(value);
      task.metrics.broadcastBytes += content.byteLength;
      await blocks.putBroadcast(key, { types: [STRING], objects }, task);
    }
    const block = await blocks.read(key, task);
    return block.kind === 'objects' ? block.value : deserialize(block.batches.flatMap(textsOf)[0]);
  }
}

async function* decoded(
  batches: Iterable<Batch> | AsyncIterable<Batch>,
  decode: (batch: Batch) => unknown[],
): Chunks {
  for await (const batch of batches) {
    for (let start = 0; start < batch.length; start += CHUNK_RECORDS) {
      yield decode(sliceBatch(batch, start, Math.min(batch.length, start + CHUNK_RECORDS)));
    }
  }
}

function workspaceOf(task: TaskContext): OperatorMemory {
  const { memory } = task;
  return {
    limit: task.plan.regions.unified,
    acquire: (bytes) => memory.acquire(bytes),
    take: (bytes) => memory.take(bytes),
    release: (bytes) => memory.release(bytes),
    async spill(records) {
      const spill = await memory.spill([STRING], [batchOfTexts(records.map(serialize))]);
      return async () => textsOf(await spill.read()).map(deserialize);
    },
    keyTooLarge: (key, bytes) => keyTooLarge(task, key, bytes),
  };
}
