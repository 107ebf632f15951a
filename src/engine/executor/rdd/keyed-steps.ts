// The operators that bring the values of a key together.
import type { Chunks } from './chunks';
import { compareIdentities, identityOf, keyOrder, pairOf, type Pair } from '../../contract/rdd/keys';
import { preview, weigh } from '../../contract/rdd/plain-data';
import { deserialize } from '../../contract/rdd/plain-serializer';
import type { Combiner } from '../../contract/rdd/program';
import { SortedRuns, type OperatorMemory } from './spilling';
import type { TaskScope } from './task-scope';

/** Spark's Aggregator. */
export interface Aggregator {
  create(value: unknown): unknown;
  add(combined: unknown, value: unknown): unknown;
  merge(a: unknown, b: unknown): unknown;
}

export function aggregatorOf(combiner: Combiner, input: 'values' | 'partial', scope: TaskScope): Aggregator {
  const merge =
    combiner.kind === 'count'
      ? (a: unknown, b: unknown): number => (a as number) + (b as number)
      : scope.compileSync(combiner.merge);
  if (input === 'partial' || combiner.kind === 'reduce')
    return { create: (value) => value, add: merge, merge };
  if (combiner.kind === 'count') return { create: () => 1, add: (count) => merge(count, 1), merge };
  const add = scope.compileSync(combiner.add);
  if (combiner.kind === 'create') return { create: scope.compileSync(combiner.create), add, merge };
  return { create: (value) => add(deserialize(combiner.zero), value), add, merge };
}

/** Over values tagged with their side, as [side, value]. It makes an array of values for each side. */
export function grouping(sides: number): Aggregator {
  const add = (groups: unknown, tagged: unknown): unknown => {
    const [side, value] = tagged as [number, unknown];
    (groups as unknown[][])[side].push(value);
    return groups;
  };
  return {
    create: (tagged) =>
      add(
        Array.from({ length: sides }, () => []),
        tagged,
      ),
    add,
    merge: (a, b) => (a as unknown[][]).map((values, side) => values.concat((b as unknown[][])[side])),
  };
}

/** The overhead of a Map entry, beyond its key and value. */
const ENTRY_BYTES = 48;

interface Entry {
  readonly key: unknown;
  value: unknown;
  updates: number;
  bytes: number;
  /** The average bytes that an update added, as of the last size estimate. */
  growth: number;
}

/** A key's identity, the key, and its combined values. */
type Combined = [number | string, unknown, unknown];

/**
 * Spark's ExternalAppendOnlyMap. Keys come out in the same order whether or not it spilled, so that a retry with less
 * memory gives a round-robin repartition the same input.
 */
export async function* combineByKey(
  input: Chunks,
  aggregator: Aggregator,
  operator: string,
  memory: OperatorMemory,
): Chunks {
  const entries = new Map<number | string, Entry>();
  const runs = new SortedRuns<Combined>(memory, (a, b) => compareIdentities(a[0], b[0]));
  let bytes = 0;
  function drain(): Combined[] {
    const combined = Array.from(entries, ([identity, { key, value }]): Combined => [identity, key, value]);
    entries.clear();
    bytes = 0;
    return combined;
  }
  try {
    for await (const chunk of input) {
      for (const record of chunk) {
        const [key, value] = pairOf(record, operator);
        const identity = identityOf(key);
        let entry = entries.get(identity);
        if (entry) entry.value = aggregator.add(entry.value, value);
        else
          entries.set(
            identity,
            (entry = { key, value: aggregator.create(value), updates: 0, bytes: 0, growth: 0 }),
          );
        bytes += trackSize(entry);
      }
      if (!(await runs.hold(bytes))) await runs.spill(drain());
    }
    yield* mergeEqualKeys(runs.merged(drain()), aggregator, memory);
  } finally {
    runs.release();
  }
}

/**
 * As Spark's SizeTracker: estimates an entry's size each time its updates double, and extrapolates in between. Gives
 * the bytes that this update added.
 */
function trackSize(entry: Entry): number {
  const updates = ++entry.updates;
  let more = entry.growth;
  if ((updates & (updates - 1)) === 0) {
    const before = entry.bytes - entry.growth * (updates / 2 - 1);
    more = ENTRY_BYTES + weigh(entry.key) + weigh(entry.value) - entry.bytes;
    entry.growth = updates === 1 ? 0 : Math.max(0, Math.floor((entry.bytes + more - before) / (updates / 2)));
  }
  entry.bytes += more;
  return more;
}

async function* mergeEqualKeys(
  sorted: AsyncIterable<readonly Combined[]>,
  aggregator: Aggregator,
  memory: OperatorMemory,
): Chunks {
  let last: Combined | undefined;
  for await (const chunk of sorted) {
    const out: Pair[] = [];
    for (const next of chunk) {
      if (!last || compareIdentities(last[0], next[0]) !== 0) {
        if (last) out.push([last[1], last[2]]);
        last = next;
        continue;
      }
      last[2] = aggregator.merge(last[2], next[2]);
      const bytes = weigh(last[2]);
      if (bytes > memory.limit) throw memory.keyTooLarge(preview(last[1]), bytes);
    }
    yield out;
  }
  if (last) yield [[last[1], last[2]]];
}

export async function* sortByKey(
  input: Chunks,
  ascending: readonly boolean[],
  memory: OperatorMemory,
): Chunks {
  const order = keyOrder(ascending);
  const runs = new SortedRuns<Pair>(memory, (a, b) => order(a[0], b[0]));
  let pairs: Pair[] = [];
  let bytes = 0;
  try {
    for await (const chunk of input) {
      pairs.push(...(chunk as Pair[]));
      bytes += weigh(chunk);
      if (await runs.hold(bytes)) continue;
      await runs.spill(pairs);
      [pairs, bytes] = [[], 0];
    }
    yield* runs.merged(pairs);
  } finally {
    runs.release();
  }
}

export function* joinGroups(
  groups: readonly unknown[],
  keeps: readonly [boolean, boolean],
): Generator<unknown> {
  for (const [key, [left, right]] of groups as [unknown, [unknown[], unknown[]]][]) {
    const lefts = keeps[1] && left.length === 0 ? [null] : left;
    const rights = keeps[0] && right.length === 0 ? [null] : right;
    for (const a of lefts) for (const b of rights) yield [key, [a, b]];
  }
}
