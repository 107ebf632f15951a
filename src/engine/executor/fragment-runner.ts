import type { Batch } from '../batch/batch';
import { whole, type BatchRange } from '../batch/concat';
import { batchBytes } from '../batch/layout';
import type { Sized } from '../contract/shuffle-blocks';
import { unpackBatch } from '../batch/block';
import { PYTHON_KERNEL } from '../functions/kernels/python-functions';
import { Declined } from './columnar/declined';
import { resetWorkArrays } from './columnar/work-arrays';
import { runSteps } from './columnar-runner';
import { runDirect } from './direct-runner';
import { bytesOfSides, load, rowPasses, wholePass, type Pass } from './passes';
import { runProgram } from './program-runner';
import { type ResolvedFragment, type ResolvedInput, type ResolvedTask } from '../contract/executor-protocol';
import type { TaskRunner } from '../contract/events';
import { filesOf } from '../contract/stage';
import { countShuffleRead } from './shuffle/reader';
import { rangeSlices, storedSlices, type StoredInput } from './sliced-passes';
import { SpilledPasses } from './spilled-passes';
import { tableKey } from './memory/file-cache';
import type { TaskContext } from './memory/task-context';

/** Input gets half of a task's memory. The rest is for what DuckDB builds from it, and for the output. */
const INPUT_SHARE = 1 / 2;
/** Even with every byte protected for storage, a task has to get on. */
const LEAST_SHARE = 1 / 16;

/**
 * How much memory a statement counts on: all that it can borrow, or only what storage can never keep from it.
 * The size of the pieces decides the order of the rows, so only a statement whose choice is recorded may borrow.
 */
type Allowance = 'borrowed' | 'guaranteed';

interface Passes {
  readonly sql: string;
  readonly passes: Iterable<Pass> | AsyncIterable<Pass>;
}

export function plannedRunner(fragment: ResolvedTask): TaskRunner {
  if ('program' in fragment) return 'javascript';
  if (fragment.direct) return 'columnar';
  return !fragment.columnar ? 'duckdb' : 'step' in fragment.columnar ? 'columnar' : 'mixed';
}

/** Yields a statement's result in pieces. DuckDB gets what the columnar steps leave, all at once if it fits. */
export async function* runFragment(
  fragment: ResolvedTask,
  task: TaskContext,
  allowance: Allowance = 'guaranteed',
): AsyncGenerator<Batch> {
  if ('program' in fragment) return yield* runProgram(fragment, task, runFragment);
  const { direct, inputs, division } = fragment;
  if (direct) return yield* runDirect(direct, inputs, inputLimit(fragment, task, allowance), task);
  // Computing a cached partition runs a statement with names of its own, so it comes before any name is bound.
  for (const input of fragment.inputs) {
    await prepare(input, task);
    await task.pause();
  }
  const limit = inputLimit(fragment, task, allowance);
  const [run, ...others] = inputs.filter((input) => input.kind !== 'broadcast');
  const divides = (division?.kind === 'files' || division?.kind === 'slices') && others.length === 0;
  if (!divides || run.kind !== 'file' || !run.run)
    return yield* runPrepared(fragment, limit, task, allowance);
  for (const file of filesOf(run)) {
    const own = inputs.map((input) => (input === run ? file : input));
    yield* runPrepared({ ...fragment, inputs: own }, limit, task, allowance);
    // Any other statement runs within one that may still need what it has.
    if (allowance !== 'borrowed') continue;
    resetWorkArrays();
    task.environment.fileCache.endPass();
  }
}

async function* runPrepared(
  fragment: ResolvedFragment,
  limit: number,
  task: TaskContext,
  allowance: Allowance,
): AsyncGenerator<Batch> {
  const [{ memory }, { columnar }] = [task, fragment];
  const outcome = columnar && (await runSteps({ ...fragment, columnar }, limit, task));
  const steps = outcome instanceof Declined ? undefined : outcome;
  if (allowance === 'borrowed') {
    task.ranSteps = steps !== undefined;
    if (!steps) task.runner = 'duckdb';
    if (outcome instanceof Declined) task.fallback = outcome.message;
    if (steps && 'batches' in steps && steps.whyDuckdb)
      [task.runner, task.fallback] = ['mixed', steps.whyDuckdb];
  }
  if (steps && 'batches' in steps) {
    await memory.take(steps.heldBytes);
    try {
      for (const batch of steps.batches) {
        yield batch;
        await task.pause();
      }
    } finally {
      memory.release(steps.heldBytes);
    }
    return;
  }
  const rest = steps ? { ...fragment, inputs: steps.inputs } : fragment;
  await task.environment.duckdb.need();
  for (const input of rest.inputs) {
    if (input.kind === 'file') await task.environment.fileCache.copyToDuckdb(input, task.metrics);
    await task.pause();
  }
  yield* runInDuckdb(rest, steps ?? passesOf(fragment, task, limit), task);
}

async function* runInDuckdb(
  fragment: ResolvedFragment,
  { sql, passes }: Passes,
  task: TaskContext,
): AsyncGenerator<Batch> {
  const { memory, environment } = task;
  const { duckdb, relations } = environment;
  if (sql.includes(PYTHON_KERNEL)) await task.needPython();
  // DuckDB holds a partial aggregate's groups until it has given the last.
  const holdsGroups = fragment.division && 'rowBytes' in fragment.division;
  for await (const pass of passes) {
    let held = pass.bytes;
    await memory.take(held);
    try {
      await pass.bind();
      for (const input of fragment.inputs) if (!relations.isBound(input.relation)) await bind(input, task);
      task.metrics.duckdbStatements++;
      for await (const batch of duckdb.now.query(sql, fragment.types, () => task.pause())) {
        const groupBytes = holdsGroups ? batchBytes(batch) : 0;
        held += groupBytes;
        await memory.take(groupBytes);
        yield batch;
      }
    } finally {
      memory.release(held);
    }
    relations.unbind();
  }
}

/** The cached partitions and broadcasts that a task reads or computes. */
export function blockKeysOf(fragment: ResolvedTask): string[] {
  const queries = 'program' in fragment ? fragment.queries : [];
  return [
    ...queries.flatMap(({ compute }) => blockKeysOf(compute)),
    ...fragment.inputs.flatMap((input) => {
      if (input.kind === 'cached') return [input.key, ...(input.compute ? blockKeysOf(input.compute) : [])];
      return input.kind === 'broadcast' ? input.key : [];
    }),
  ];
}

function inputLimit({ division }: ResolvedFragment, task: TaskContext, allowance: Allowance): number {
  const { unified, storage } = task.plan.regions;
  const room = allowance === 'borrowed' ? task.memory.available() : unified - storage;
  const limit = division?.limit ?? Math.ceil(Math.max(INPUT_SHARE * room, LEAST_SHARE * unified));
  if (allowance === 'borrowed') task.inputLimit = limit;
  return limit;
}

function passesOf({ sql, inputs, division }: ResolvedFragment, task: TaskContext, limit: number): Passes {
  const shuffles = inputs.filter((input) => input.kind === 'shuffle');
  const atOnce = [wholePass(shuffles, task)];
  if (!division || division.kind === 'files') return { sql, passes: atOnce };
  switch (division.kind) {
    case 'slices':
      return {
        sql,
        passes: storedSlices(storedInputs(inputs, task), division.rowBytes, limit, task) ?? atOnce,
      };
    case 'range': {
      const passes = rangeSlices(division, limit, task);
      return passes ? { sql: division.sql, passes } : { sql, passes: atOnce };
    }
    default:
      if (bytesOfSides(shuffles) <= limit) return { sql, passes: atOnce };
      if (division.kind === 'rows') return { sql, passes: rowPasses(shuffles, limit, task) };
      return { sql, passes: new SpilledPasses(division, limit, task).of(shuffles) };
  }
}

function storedInputs(inputs: readonly ResolvedInput[], { environment }: TaskContext): StoredInput[] {
  return inputs.flatMap((input) => {
    if (input.kind !== 'file' && input.kind !== 'cached') return [];
    const key = input.kind === 'file' ? tableKey(input) : input.key;
    const { rows, bytes } = environment.relations.sizeOf(key);
    return { relation: input.relation, key, rows, bytes: input.kind === 'file' ? input.bytes : bytes };
  });
}

/** What is done once for an input, however many passes read it. */
async function prepare(input: ResolvedInput, task: TaskContext): Promise<void> {
  const { relations, blocks } = task.environment;
  switch (input.kind) {
    case 'shuffle':
      return countShuffleRead(input, task);
    case 'rows':
      return countInput({ rows: input.batch.length, bytes: batchBytes(input.batch) }, task);
    case 'file':
      return countInput(input, task);
    case 'broadcast': {
      if (blocks.has(input.key) || !input.content) return blocks.exposeAsRelation(input.key, task);
      const { key, types, content } = input;
      return blocks.putBroadcast(key, { types, batches: [unpackBatch(types, content)] }, task);
    }
    case 'cached': {
      if (blocks.has(input.key) || !input.compute) return blocks.exposeAsRelation(input.key, task);
      if (relations.has(input.key)) return;
      const content = { types: input.compute.types, batches: [] as Batch[] };
      for await (const batch of runFragment(input.compute, task)) content.batches.push(batch);
      await blocks.put(input, content, task);
      return blocks.exposeAsRelation(input.key, task, content);
    }
  }
}

async function bind(input: ResolvedInput, task: TaskContext): Promise<void> {
  const { relations } = task.environment;
  switch (input.kind) {
    case 'file':
    case 'broadcast':
    case 'cached':
      relations.bindStored(input.relation, input.kind === 'file' ? tableKey(input) : input.key);
      return;
    case 'rows':
      return void (await load(input, [[whole(input.batch)]], task));
    case 'source':
      return countInput(await load(input, [wholeEach(task.sourceRows(input))], task), task);
  }
}

function countInput({ rows, bytes }: Sized, { metrics }: TaskContext): void {
  metrics.inputRows += rows;
  metrics.inputBytes += bytes;
}

async function* wholeEach(batches: Iterable<Batch> | AsyncIterable<Batch>): AsyncGenerator<BatchRange> {
  for await (const batch of batches) yield whole(batch);
}
