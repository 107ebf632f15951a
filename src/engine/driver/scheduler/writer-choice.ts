import type { Settings } from '../../core/settings/settings';
import type { ShuffleLayout, WriterName } from '../../contract/stage';

/** A packed pointer has 24 bits for the reducer. */
const MAX_TUNGSTEN_REDUCERS = 2 ** 24;

export function chooseWriter(
  { partitions, mapSideCombine = false, relocatable = true }: ShuffleLayout,
  settings: Settings,
  sharedMemory: boolean,
): WriterName {
  const named = settings.get('shufflebook.shuffle.writer');
  // A plain buffer leaves the executor with its task, so no later map could append to it.
  if (named === 'consolidated-hash' && !sharedMemory) return 'hash';
  if (named !== 'auto') return named;
  if (mapSideCombine) return 'sort';
  if (partitions <= settings.get('spark.shuffle.sort.bypassMergeThreshold')) return 'bypass';
  return relocatable && partitions <= MAX_TUNGSTEN_REDUCERS ? 'tungsten-sort' : 'sort';
}
