// Runs a task's steps on Arrow columns, which spares it DuckDB's planning and the copies into DuckDB and out again.
import { Declined } from './columnar/declined';
import { setQueryRunner } from './columnar/in-duckdb';
import { batchOf, viewOfRows } from './columnar/materialise';
import { LEAST_PIECE_ROWS as LEAST_BLOCK_ROWS } from './columnar/pieces';
import { reducedReads } from './columnar/reduced-reads';
import { runStep, slice, type StepHost } from './columnar/run-step';
import type { Columnar, ColumnarStep } from '../contract/steps';
import { pickFrame, transient, type Frame } from './columnar/vector';
import { withTemporaryArrays, setBudget } from './columnar/work-arrays';
import type { Batch, Column } from '../batch/batch';
import { allocatePooled } from '../batch/column-pool';
import { concatRanges, whole } from '../batch/concat';
import { gatherColumn, rowCount } from '../batch/gather';
import { batchBytes, childrenOf } from '../batch/layout';
import { isShared } from '../batch/shared-batch';
import { ShufflebookError } from '../core/errors';
import type { DataType } from '../core/types';
import { total } from '../core/total';
import { bytesOfSides, load, wholePass, type Pass } from './passes';
import type { ResolvedFragment, ResolvedInput, ResolvedShuffle } from '../contract/executor-protocol';
import { fetchAll } from './shuffle/reader';
import type { TaskContext } from './memory/task-context';

/** The steps may take this much of the executor's unified memory to work in, beside what is counted there. */
const WORKING_SHARE = 1 / 2;
/** Below this, declining would save nothing: work arrays come in chunks of this size, and DuckDB needs more. */
const LEAST_WORKING_BYTES = 32 * 2 ** 20;
/** A piece fits the processor's cache, and is small beside the task's memory. */
const PIECE_BYTES = 8 * 2 ** 20;
const PIECES_IN_LIMIT = 16;
const LEAST_PIECE_ROWS = 2048;
const SAMPLED_ROWS = 256;

/** What the steps made: the task's rows, or a pass of the statement that finishes them. */
export type StepsOutcome =
  | { readonly batches: Iterable<Batch>; readonly heldBytes: number; readonly whyDuckdb?: string }
  | { readonly sql: string; readonly passes: readonly [Pass]; readonly inputs: readonly ResolvedInput[] };

/** The steps also decline if their input or their result takes more than `limit`. Nothing is counted then. */
export async function runSteps(
  fragment: ResolvedFragment & { readonly columnar: Columnar },
  limit: number,
  task: TaskContext,
): Promise<StepsOutcome | Declined> {
  const { columnar, inputs, types, division } = fragment;
  const shuffles = inputs.filter((input) => input.kind === 'shuffle');
  const most = fragment.repeatsSteps ? Infinity : limit;
  if (bytesOfSides(shuffles) > most) return new Declined("The input does not fit in the task's memory.");
  // A sorted run that comes whole cannot be divided, and DuckDB would need several times its size as well.
  const runBytes = total(inputs.map((input) => (input.kind === 'file' && input.run ? input.bytes : 0)));
  const workingBytes =
    bytesOfSides(shuffles) +
    Math.max(LEAST_WORKING_BYTES, WORKING_SHARE * task.plan.regions.unified, 2 * runBytes);
  const steps = 'step' in columnar ? [columnar.step] : columnar.parts.map(({ step }) => step);
  const { fetchRounds } = task.metrics;
  const run = await tryFrames(steps, inputs, fragment.repeatsSteps ? Infinity : workingBytes, task);
  // A partial aggregate's groups are held twice: here, and by the shuffle writer.
  const holdsGroups = division !== undefined && 'rowBytes' in division;
  const holds = !(run instanceof Declined) && (holdsGroups || 'sql' in columnar);
  const heldBytes = holds ? total(run.frames.flat().map(estimatedBytes)) : 0;
  if (run instanceof Declined || 2 * heldBytes > most) {
    task.metrics.fetchRounds = fetchRounds;
    return run instanceof Declined ? run : new Declined("The result does not fit in the task's memory.");
  }
  const { frames, rowCounts, whyDuckdb } = run;
  for (const [counter, rows] of rowCounts) task.countRows(counter, rows);
  if ('step' in columnar) {
    const batches = batchesOf(frames[0], types, limit, shuffles.length > 0);
    return { batches, heldBytes: heldBytes + bytesOfSides(shuffles), whyDuckdb };
  }

  const { sql, reads, parts } = columnar;
  const own = inputs.filter(({ relation }) => reads.includes(relation));
  const ownShuffles = wholePass(
    own.filter((input) => input.kind === 'shuffle'),
    task,
  );
  const bind = async (): Promise<void> => {
    await ownShuffles.bind();
    for (const [i, part] of parts.entries())
      await load(part, [Array.from(batchesOf(frames[i], part.types, limit, false), whole)], task);
  };
  return { sql, passes: [{ bytes: bytesOfSides(shuffles), bind }], inputs: own };
}

interface Run {
  /** By step. */
  readonly frames: Frame[][];
  readonly rowCounts: [counter: number, rows: number][];
  /** Set if DuckDB computed a function for the steps. */
  whyDuckdb?: string;
}

/** The steps cannot wait, so they start again once DuckDB is open. That happens once in an executor's life. */
class NeedsDuckdb extends Error {}

async function tryFrames(
  steps: readonly ColumnarStep[],
  inputs: readonly ResolvedInput[],
  budget: number,
  task: TaskContext,
): Promise<Run | Declined> {
  const { duckdb } = task.environment;
  const { fetchRounds } = task.metrics;
  const run: Run = { frames: [], rowCounts: [] };
  setBudget(budget);
  setQueryRunner(function* (table, rows, sql, type, why) {
    if (!duckdb.opened) throw new NeedsDuckdb();
    run.whyDuckdb ??= why;
    task.metrics.duckdbStatements++;
    try {
      yield* duckdb.now.queryOver(table, rows, sql, [type]);
    } catch (error) {
      throw error instanceof ShufflebookError && duckdb.now.isSound
        ? new Declined('A function fails on a row.')
        : error;
    }
  });
  try {
    const host = hostOf(steps, inputs, run, task);
    for (const step of steps) run.frames.push(await runStep(step, host));
    return run;
  } catch (error) {
    if (error instanceof Declined) return error;
    if (!(error instanceof NeedsDuckdb)) throw error;
  }
  await duckdb.need();
  task.metrics.fetchRounds = fetchRounds;
  return tryFrames(steps, inputs, budget, task);
}

function hostOf(
  steps: readonly ColumnarStep[],
  inputs: readonly ResolvedInput[],
  { rowCounts }: Run,
  task: TaskContext,
): StepHost {
  const fetched = new Map<string, Promise<Batch[]>>();
  function inputOf(name: string): ResolvedInput {
    const input = inputs.find(({ relation }) => relation === name);
    if (!input) throw new Error(`The task has no input ${name}.`);
    return input;
  }
  return {
    async read(name, columns) {
      const input = inputOf(name);
      const isLargeRun =
        input.kind === 'file' && input.run && input.bytes > WORKING_SHARE * task.plan.regions.unified;
      if (isLargeRun && steps.some((step) => reducedReads(step).includes(name)))
        return task.environment.fileCache.unpackedInTurn(input, columns, task.metrics);
      if (input.kind !== 'shuffle') return [await columnsOf(input, columns, task)];
      const blocks = fetched.get(name) ?? blocksOf(input, task);
      fetched.set(name, blocks);
      return (await blocks).map((block) => withColumns(block, columns));
    },
    countRows: (counter, rows) => void rowCounts.push([counter, rows]),
    pause: () => task.pause(),
  };
}

function withColumns({ length, columns }: Batch, wanted: readonly number[]): Batch {
  return { length, columns: wanted.map((index) => columns[index]) };
}

/** Large blocks are read where they lie. */
async function blocksOf(input: ResolvedShuffle, task: TaskContext): Promise<Batch[]> {
  const fetched = (await fetchAll(input, task)).filter(({ start, end }) => end > start);
  const areLarge = rowCount(fetched) > LEAST_BLOCK_ROWS * Math.max(1, fetched.length);
  const ranges = areLarge ? fetched : [whole(concatRanges(input.types, fetched, allocatePooled))];
  return ranges.map(({ batch, start, end }) => ({
    length: end - start,
    columns: batch.columns.map((column) => transient(areLarge ? viewOfRows(column, start, end) : column)),
  }));
}

async function columnsOf(
  input: Exclude<ResolvedInput, ResolvedShuffle>,
  wanted: readonly number[],
  task: TaskContext,
): Promise<Batch> {
  const { relations, fileCache } = task.environment;
  switch (input.kind) {
    case 'rows':
      return withColumns(input.batch, wanted);
    case 'file':
      return withColumns(await fileCache.columns(input, task.metrics), wanted);
    case 'broadcast':
    case 'cached':
      return withColumns(await relations.columns(input.key), wanted);
    case 'source':
      throw new Error('A source can be read only once, so no step reads one.');
  }
}

function estimatedBytes(frame: Frame): number {
  const length = Math.min(frame.length, SAMPLED_ROWS);
  const rows = Int32Array.from({ length }, (_, i) => (i * frame.length) / length);
  const sample = withTemporaryArrays(() => batchOf(pickFrame(frame, rows)));
  return Math.round((batchBytes(sample) * frame.length) / Math.max(1, sample.length));
}

function viewsShared(column: Column): boolean {
  return isShared(column) || childrenOf(column).some(viewsShared);
}

/** A batch may be kept, so after a shuffle none is a view that would hold a map's whole output in memory. */
function* batchesOf(
  frames: readonly Frame[],
  types: readonly DataType[],
  limit: number,
  afterShuffle: boolean,
): Generator<Batch> {
  const room = Math.min(PIECE_BYTES, limit / PIECES_IN_LIMIT);
  const unshared = (column: Column): Column =>
    afterShuffle && viewsShared(column)
      ? gatherColumn(column.type, [{ column, start: 0, end: column.length }], allocatePooled)
      : column;
  for (const frame of frames) {
    const bytes = frame.length > LEAST_PIECE_ROWS ? estimatedBytes(frame) : 0;
    const rows = Math.max(LEAST_PIECE_ROWS, Math.floor((frame.length * room) / Math.max(1, bytes)));
    const typed = { ...frame, vectors: frame.vectors.map((vector, i) => ({ ...vector, type: types[i] })) };
    for (let start = 0; start < frame.length; start += rows) {
      const { length, columns } = withTemporaryArrays(() =>
        batchOf(slice(typed, start, start + rows), allocatePooled),
      );
      yield { length, columns: columns.map(unshared) };
    }
  }
}
