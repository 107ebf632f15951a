import type { Settings } from '../../core/settings/settings';
import type { BlockStatus } from '../../contract/executor-protocol';
import type { BlockTracker } from './block-tracker';
import { inputsOf, localityKeys } from './inputs';
import { shuffleReads } from './shuffle-reads';
import type { TaskFragment } from '../../contract/stage';

/** As in Spark, a reducer prefers the executors that hold at least this fraction of its input. */
const REDUCER_PREFERENCE_FRACTION = 0.2;
/** With this many maps or reducers, preferences cost more to compute than they save. */
const REDUCER_PREFERENCE_LIMIT = 1000;

export interface ExecutorView {
  readonly id: number;
  readonly heldBlocks: ReadonlyMap<string, BlockStatus>;
}

export interface PreferredLocations {
  /** The keys of the files and cached partitions that it reads. */
  readonly keys: readonly string[];
  /** The bucket that it scans. All tables' files of one bucket belong on one executor, since they are joined there. */
  readonly bucket?: string;
  /** The executor that wrote all the maps it reads, or that its source names. */
  readonly process?: number;
  /** The executors that wrote much of its shuffle input. Each executor counts as a node. */
  readonly nodes: readonly number[];
}

export function preferredLocations(
  fragment: TaskFragment,
  tracker: BlockTracker,
  settings: Settings,
): PreferredLocations {
  return {
    keys: localityKeys(fragment),
    bucket: inputsOf(fragment).flatMap((input) => (input.kind === 'file' && input.bucket) || [])[0],
    process:
      soleMapExecutor(fragment, tracker) ??
      fragment.inputs.find((input) => input.kind === 'source')?.preferredExecutor,
    nodes: settings.get('spark.shuffle.reduceLocality.enabled')
      ? executorsWithLargestOutputs(fragment, tracker)
      : [],
  };
}

/** A task's best locality level, and whether this executor gives it. An executor that ties for the most bytes does. */
export function localityOf(
  { keys, bucket, process, nodes }: PreferredLocations,
  executor: ExecutorView,
  all: readonly ExecutorView[],
): `${'process' | 'node'} ${'here' | 'elsewhere'}` | 'no preference' {
  if (all.some(({ id }) => id === process))
    return process === executor.id ? 'process here' : 'process elsewhere';
  const held = (holder: ExecutorView): number => heldBytes(holder, keys) + bucketBytes(holder, bucket);
  const most = keys.length === 0 ? 0 : Math.max(...all.map(held));
  if (most > 0) return held(executor) === most ? 'process here' : 'process elsewhere';
  if (nodes.includes(executor.id)) return 'node here';
  return all.some(({ id }) => nodes.includes(id)) ? 'node elsewhere' : 'no preference';
}

function executorsWithLargestOutputs(fragment: TaskFragment, tracker: BlockTracker): number[] {
  const tooWide = fragment.inputs.some((input) => {
    if (input.kind !== 'shuffle') return false;
    const { outputs, layout } = tracker.shuffle(input.shuffleId);
    return Math.max(outputs.length, layout.partitions) >= REDUCER_PREFERENCE_LIMIT;
  });
  if (tooWide) return [];
  const written = new Map<number, number>();
  let total = 0;
  for (const { owner, bytes } of shuffleReads(fragment, tracker)) {
    written.set(owner, (written.get(owner) ?? 0) + bytes);
    total += bytes;
  }
  return [...written]
    .filter(([, bytes]) => bytes >= REDUCER_PREFERENCE_FRACTION * total)
    .map(([owner]) => owner);
}

/** An empty block counts as one byte, since it need not be computed again. */
function heldBytes({ heldBlocks }: ExecutorView, keys: readonly string[]): number {
  return keys.reduce((sum, key) => sum + (heldBlocks.get(key)?.bytes ?? -1) + 1, 0);
}

function bucketBytes({ heldBlocks }: ExecutorView, bucket: string | undefined): number {
  let bytes = 0;
  if (bucket) for (const size of heldBlocks.values()) if (size.bucket === bucket) bytes += size.bytes;
  return bytes;
}

/** For a task that reads only some of a shuffle's maps, the executor that wrote them, if one wrote them all. */
function soleMapExecutor({ inputs }: TaskFragment, tracker: BlockTracker): number | undefined {
  const owners = new Set(
    inputs.flatMap((input) => {
      if (input.kind !== 'shuffle') return [];
      const { outputs } = tracker.shuffle(input.shuffleId);
      return input.maps[1] - input.maps[0] < outputs.length
        ? outputs.slice(...input.maps).map((output) => output?.owner)
        : [];
    }),
  );
  return owners.size === 1 ? [...owners][0] : undefined;
}
