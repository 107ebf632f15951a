import { cacheKey } from '../../contract/executor-protocol';
import type { BlockTracker, TrackedShuffle } from './block-tracker';
import type { TaskFragment } from '../../contract/stage';

/** What a task takes from one map output. */
export interface ShuffleRead {
  readonly shuffle: TrackedShuffle;
  readonly map: number;
  readonly reducers: readonly [number, number];
  readonly owner: number;
  readonly bytes: number;
}

/** The blocks with rows that a task would fetch, on an executor that has `heldBlocks`. */
export function shuffleReads(
  fragment: TaskFragment,
  tracker: BlockTracker,
  heldBlocks?: { has(key: string): boolean },
): ShuffleRead[] {
  const ofQueries = 'program' in fragment ? fragment.queries.flatMap(({ compute }) => compute.inputs) : [];
  return [...fragment.inputs, ...ofQueries].flatMap((input) => {
    if (input.kind === 'cached') {
      const held = heldBlocks?.has(cacheKey(input.cacheId, input.partition));
      return held ? [] : shuffleReads(input.compute, tracker, heldBlocks);
    }
    if (input.kind !== 'shuffle') return [];
    const shuffle = tracker.shuffle(input.shuffleId);
    return shuffle.outputs.slice(...input.maps).flatMap((output, i) => {
      const bytes = output?.bytes.subarray(...input.reducers).reduce((sum, size) => sum + size, 0) ?? 0;
      return output && bytes > 0
        ? { shuffle, map: input.maps[0] + i, reducers: input.reducers, owner: output.owner, bytes }
        : [];
    });
  });
}
