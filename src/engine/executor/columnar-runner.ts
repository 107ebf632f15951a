// Runs a task's steps on Arrow columns, which spares it DuckDB's planning and the copies into DuckDB and out again.
import { Declined } from './columnar/declined';
import { batchOf } from './columnar/materialise';
import { runStep, slice, type StepHost } from './columnar/run-step';
import type { Columnar, ColumnarStep } from '../contract/steps';
import { pickFrame, type Frame } from './columnar/vector';
import { withTemporaryArrays, setBudget } from './columnar/work-arrays';
import type { Batch } from '../batch/batch';
import { allocatePooled } from '../batch/column-pool';
import { concatRanges, whole } from '../batch/concat';
import { batchBytes } from '../batch/layout';
import type { DataType } from '../core/types';
import { total } from '../core/total';
import { bytesOfSides, load, wholePass, type Pass } from './passes';
import { fileKey, type ResolvedFragment, type ResolvedInput } from '../contract/executor-protocol';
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
  | { readonly batches: Iterable<Batch>; readonly heldBytes: number }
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
  const workingBytes = Math.max(LEAST_WORKING_BYTES, WORKING_SHARE * task.plan.regions.unified);
  setBudget(fragment.repeatsSteps ? Infinity : workingBytes);
  const steps = 'step' in columnar ? [columnar.step] : columnar.parts.map(({ step }) => step);
  const { fetchRounds } = task.metrics;
  const rowCounts: [number, number][] = [];
  const frames = await tryFrames(steps, hostOf(inputs, rowCounts, task));
  // A partial aggregate's groups are held twice: here, and by the shuffle writer.
  const holdsGroups = division !== undefined && 'rowBytes' in division;
  const sizes =
    !(frames instanceof Declined) && (holdsGroups || 'sql' in columnar) ? frames.map(estimatedBytes) : [];
  const heldBytes = total(sizes);
  if (frames instanceof Declined || 2 * heldBytes > most) {
    task.metrics.fetchRounds = fetchRounds;
    return frames instanceof Declined
      ? frames
      : new Declined("The result does not fit in the task's memory.");
  }
  for (const [counter, rows] of rowCounts) task.countRows(counter, rows);
  if ('step' in columnar)
    return {
      batches: pieces(frames[0], types, limit, sizes[0]),
      heldBytes: heldBytes + bytesOfSides(shuffles),
    };

  const { sql, reads, parts } = columnar;
  const own = inputs.filter(({ relation }) => reads.includes(relation));
  const ownShuffles = wholePass(
    own.filter((input) => input.kind === 'shuffle'),
    task,
  );
  const bind = async (): Promise<void> => {
    await ownShuffles.bind();
    for (const [i, part] of parts.entries())
      await load(part, [Array.from(pieces(frames[i], part.types, limit, sizes[i]), whole)], task);
  };
  return { sql, passes: [{ bytes: bytesOfSides(shuffles), bind }], inputs: own };
}

async function tryFrames(steps: readonly ColumnarStep[], host: StepHost): Promise<Frame[] | Declined> {
  const frames: Frame[] = [];
  try {
    for (const step of steps) frames.push(await runStep(step, host));
  } catch (error) {
    if (error instanceof Declined) return error;
    throw error;
  }
  return frames;
}

function hostOf(
  inputs: readonly ResolvedInput[],
  rowCounts: [number, number][],
  task: TaskContext,
): StepHost {
  const batches = new Map<string, Promise<Batch>>();
  return {
    read(name) {
      const input = inputs.find(({ relation }) => relation === name);
      if (!input) throw new Error(`The task has no input ${name}.`);
      const batch = batches.get(name) ?? columnsOf(input, task);
      batches.set(name, batch);
      return batch;
    },
    countRows: (counter, rows) => void rowCounts.push([counter, rows]),
    pause: () => task.pause(),
  };
}

async function columnsOf(input: ResolvedInput, task: TaskContext): Promise<Batch> {
  const { relations, files } = task.environment;
  switch (input.kind) {
    case 'shuffle':
      return concatRanges(input.types, await fetchAll(input, task), allocatePooled);
    case 'rows':
      return input.batch;
    case 'file':
      return relations.columns(fileKey(input.fileId), () => {
        task.metrics.partitionLoads++;
        return files.read(input.fileId);
      });
    case 'broadcast':
    case 'cached':
      return relations.columns(input.key);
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

function* pieces(
  frame: Frame,
  types: readonly DataType[],
  limit: number,
  knownBytes?: number,
): Generator<Batch> {
  const room = Math.min(PIECE_BYTES, limit / PIECES_IN_LIMIT);
  const bytes = knownBytes ?? (frame.length > LEAST_PIECE_ROWS ? estimatedBytes(frame) : 0);
  const rows = Math.max(LEAST_PIECE_ROWS, Math.floor((frame.length * room) / Math.max(1, bytes)));
  const typed = { ...frame, vectors: frame.vectors.map((vector, i) => ({ ...vector, type: types[i] })) };
  for (let start = 0; start < frame.length; start += rows) {
    yield withTemporaryArrays(() => batchOf(slice(typed, start, start + rows), allocatePooled));
  }
}
