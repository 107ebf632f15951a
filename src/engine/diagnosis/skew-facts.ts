// What the remedies for a hot key know of the stage before the skewed one.
import type { ShuffleSummary } from '../contract/events';
import { listOf, phrase } from '../core/phrase';
import { total } from '../core/total';
import { readsFiles, rowsRead, type Finding, type RunFacts, type StageFacts } from './advisor-facts';

export type Remedy = Pick<Finding, 'remedy' | 'fixes'>;

/** A skewed stage, and where its hottest key comes from. */
export interface Skew {
  readonly run: RunFacts;
  readonly stage: StageFacts;
  readonly largestRows: number;
  readonly from: StageFacts;
  readonly shuffle: ShuffleSummary;
  /** Those of that shuffle, the hottest first. */
  readonly hotKeys: ShuffleSummary['hotKeys'];
}

/** The hottest key's rows are to be cut into about this many tasks. */
export const PIECES = 4;

/** A partition is split between its maps' blocks, so one block cannot be split. */
export function isFromOneMap({ blockBytes, mapStep }: ShuffleSummary): boolean {
  const totals = (blockBytes.at(0) ?? []).map((_, at) => total(blockBytes.map((map) => map[at])));
  const hottest = totals.indexOf(Math.max(...totals));
  return mapStep === 1 && blockBytes.some((map) => map[hottest] > 0.8 * totals[hottest]);
}

/** Whether a map task has about as many rows as the skewed task, and so would be the straggler after any fix. */
export function hasLargeMap({ from, largestRows }: Skew): boolean {
  return from.tasks.some(
    (task) => Math.max(rowsRead(task), task.metrics.shuffleWriteRows) >= 0.9 * largestRows,
  );
}

export function cutsScan(skew: Skew): boolean {
  return readsFiles(skew.from) && (hasLargeMap(skew) || isFromOneMap(skew.shuffle));
}

/** Adds smaller scan tasks to each fix, if it could not work without them. */
export function withScanCut({ remedy, fixes }: Remedy, skew: Skew): Remedy {
  if (fixes.length === 0 || !cutsScan(skew)) return { remedy, fixes };
  const scan = {
    'spark.sql.files.minPartitionNum': String(2 * PIECES),
    'spark.sql.files.openCostInBytes': '4k',
  };
  return {
    remedy: listOf(
      [
        remedy,
        phrase('The scan in stage {stageId} needs smaller tasks too.', { stageId: skew.from.stageId }),
      ],
      'SENTENCES',
    ),
    fixes: fixes.map((fix) => ({ ...fix, settings: { ...fix.settings, ...scan } })),
  };
}
