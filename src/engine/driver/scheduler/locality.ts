import type { Settings } from '../../core/settings/settings';
import type { ResidentSize } from '../../contract/executor-protocol';
import type { BlockTracker } from './block-tracker';
import { inputsOf, localityKeys } from './inputs';
import { shuffleReads } from './shuffle-reads';
import type { TaskFragment } from '../../contract/stage';

/** Spark's share of a reducer's input, and its limit on maps and on reducers. */
const REDUCER_SHARE = 0.2;
const REDUCER_PREFERENCE_LIMIT = 1000;

export interface Holder {
  readonly id: number;
  readonly residents: ReadonlyMap<string, ResidentSize>;
}

export interface Preferences {
  /** The residents that it reads. */
  readonly keys: readonly string[];
  /** The bucket that it scans. All tables' files of one bucket belong on one executor, since they are joined there. */
  readonly bucket?: string;
  /** The executor that wrote all the maps it reads, or that its source names. */
  readonly process?: number;
  /** The executors that wrote much of its shuffle input. Each executor counts as a node. */
  readonly nodes: readonly number[];
}

export function preferencesOf(
  fragment: TaskFragment,
  tracker: BlockTracker,
  settings: Settings,
): Preferences {
  return {
    keys: localityKeys(fragment),
    bucket: inputsOf(fragment).flatMap((input) => (input.kind === 'file' && input.bucket) || [])[0],
    process:
      soleMapper(fragment, tracker) ??
      fragment.inputs.find((input) => input.kind === 'source')?.preferredExecutor,
    nodes: settings.get('spark.shuffle.reduceLocality.enabled') ? mainWriters(fragment, tracker) : [],
  };
}

/** Where a task would best run, as one executor sees it. Holding as much as any other executor is enough. */
export function placeOf(
  { keys, bucket, process, nodes }: Preferences,
  executor: Holder,
  all: readonly Holder[],
): `${'process' | 'node'} ${'here' | 'elsewhere'}` | 'no preference' {
  if (all.some(({ id }) => id === process))
    return process === executor.id ? 'process here' : 'process elsewhere';
  const held = (holder: Holder): number => heldBytes(holder, keys) + bucketBytes(holder, bucket);
  const most = keys.length === 0 ? 0 : Math.max(...all.map(held));
  if (most > 0) return held(executor) === most ? 'process here' : 'process elsewhere';
  if (nodes.includes(executor.id)) return 'node here';
  return all.some(({ id }) => nodes.includes(id)) ? 'node elsewhere' : 'no preference';
}

function mainWriters(fragment: TaskFragment, tracker: BlockTracker): number[] {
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
  return [...written].filter(([, bytes]) => bytes >= REDUCER_SHARE * total).map(([owner]) => owner);
}

/** An empty resident still counts for something, since it need not be computed again. */
function heldBytes({ residents }: Holder, keys: readonly string[]): number {
  return keys.reduce((sum, key) => sum + (residents.get(key)?.bytes ?? -1) + 1, 0);
}

function bucketBytes({ residents }: Holder, bucket: string | undefined): number {
  let bytes = 0;
  if (bucket) for (const size of residents.values()) if (size.bucket === bucket) bytes += size.bytes;
  return bytes;
}

/** For a task that reads only some of a shuffle's maps, the executor that wrote them, if one wrote them all. */
function soleMapper({ inputs }: TaskFragment, tracker: BlockTracker): number | undefined {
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
