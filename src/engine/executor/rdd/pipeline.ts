// Runs a program's operators over one partition.
import { eachChunk, collect, type Chunks } from './chunks';
import { aggregatorOf, combineByKey, grouping, joinGroups, sortByKey } from './keyed-steps';
import { pairOf } from '../../contract/rdd/keys';
import { applyStep } from './narrow-steps';
import { pythonStep } from './python-step';
import type { Pipeline } from '../../contract/rdd/program';
import { poisson, seededRandom, type Sketch } from '../../contract/rdd/sampling';
import type { OperatorMemory } from './spilling';
import type { TaskScope } from './task-scope';

export interface PipelineContext {
  readonly scope: TaskScope;
  readonly memory: OperatorMemory;
  read(leaf: Pipeline & { relation: string }): Chunks;
  /** Throws if the task has been cancelled. */
  pause(): Promise<void>;
  needPython(): Promise<void>;
}

export async function* runPipeline(pipeline: Pipeline, context: PipelineContext): Chunks {
  for await (const chunk of chunksOf(pipeline, context)) {
    await context.pause();
    if (chunk.length > 0) yield chunk;
  }
}

async function* chunksOf(pipeline: Pipeline, context: PipelineContext): Chunks {
  switch (pipeline.kind) {
    case 'records':
    case 'rows':
      return yield* context.read(pipeline);
    case 'concat':
      for (const part of pipeline.parts) yield* runPipeline(part, context);
      return;
    case 'group': {
      const { sides, operator } = pipeline;
      const groups = combineByKey(
        tagged(pipeline, context),
        grouping(sides.length),
        operator,
        context.memory,
      );
      if (sides.length > 1) return yield* groups;
      return yield* eachChunk(groups, (chunk) =>
        (chunk as [unknown, unknown[]][]).map(([key, [values]]) => [key, values]),
      );
    }
    case 'step':
      return yield* runStep(pipeline, context);
  }
}

async function* tagged({ sides, operator }: Pipeline & { kind: 'group' }, context: PipelineContext): Chunks {
  for (const [side, pipeline] of sides.entries()) {
    for await (const chunk of runPipeline(pipeline, context)) {
      yield chunk.map((record) => {
        const [key, value] = pairOf(record, operator);
        return [key, [side, value]];
      });
    }
  }
}

async function* runStep(
  { from, step, partition, operator }: Pipeline & { kind: 'step' },
  context: PipelineContext,
): Chunks {
  const { scope, memory } = context;
  const input = runPipeline(from, context);
  switch (step.kind) {
    case 'apply':
      return yield* applyStep(step.operator, step.f, input, partition, scope);
    case 'python':
      await context.needPython();
      return yield* pythonStep(step.f, input, partition, scope);
    case 'sample': {
      const random = seededRandom(step.seed, partition);
      return yield* eachChunk(input, function* (chunk) {
        for (const record of chunk) {
          let copies = step.replace ? poisson(step.fraction, random) : Number(random() < step.fraction);
          while (copies-- > 0) yield record;
        }
      });
    }
    case 'pick':
      return yield* eachChunk(input, (chunk) => chunk.map((record) => pairOf(record, operator)[step.part]));
    case 'as-key':
      return yield* eachChunk(input, (chunk) => chunk.map((record) => [record, null]));
    case 'join':
      return yield* eachChunk(input, (chunk) => joinGroups(chunk, step.keeps));
    case 'combine':
      return yield* combineByKey(input, aggregatorOf(step.combiner, step.input, scope), operator, memory);
    case 'sort':
      return yield* sortByKey(input, step.ascending, memory);
    case 'limit':
      return yield* limit(input, step.count);
    case 'count': {
      let count = 0;
      for await (const chunk of input) count += chunk.length;
      return yield [count];
    }
    case 'reduce': {
      const f = scope.compileSync(step.f);
      let result: unknown[] = [];
      for await (const chunk of input) result = [[...result, ...chunk].reduce((a, b) => f(a, b))];
      return yield result;
    }
    case 'foreach':
      return yield* eachChunk(applyStep('map', step.f, input, partition, scope), () => []);
    case 'foreachPartition':
      await scope.compile(step.f)(await collect(input), partition);
      return;
    case 'sketch':
      return yield [await sketch(input, step.size, partition, operator)];
  }
}

async function* limit(input: Chunks, count: number): Chunks {
  let wanted = count;
  for await (const chunk of input) {
    yield chunk.slice(0, wanted);
    wanted -= chunk.length;
    if (wanted <= 0) return;
  }
}

/** A reservoir sample. */
async function sketch(input: Chunks, size: number, partition: number, operator: string): Promise<Sketch> {
  const random = seededRandom(0, partition);
  const keys: unknown[] = [];
  let seen = 0;
  for await (const chunk of input) {
    for (const record of chunk) {
      const slot = seen < size ? seen : Math.floor(random() * (seen + 1));
      if (slot < size) keys[slot] = pairOf(record, operator)[0];
      seen++;
    }
  }
  return [seen, keys];
}
