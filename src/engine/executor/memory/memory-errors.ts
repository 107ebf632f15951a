import { ShufflebookError } from '../../core/errors';
import { reason } from '../../core/reason';
import type { TaskContext } from './task-context';

const MAX_KEY_TEXT = 200;

export function keyTooLarge({ plan }: TaskContext, key: string, bytes: number): ShufflebookError {
  const shown = key.length > MAX_KEY_TEXT ? `${key.slice(0, MAX_KEY_TEXT)}…` : key;
  return new ShufflebookError(
    'execution',
    reason(
      'KEY_TOO_LARGE',
      'Out of memory in {stage}: the rows of the key {shown} take {bytes}, more than one task can hold (an executor has {unified} for execution and storage). More partitions cannot split one key. Filter the hot key out, aggregate before the shuffle (reduceByKey, two-phase aggregation), salt the key, broadcast the smaller side of a join, let AQE split a skewed join (spark.sql.adaptive.skewJoin.*), or raise spark.executor.memory.',
      { stage: plan.stage, shown, bytes: sizeText(bytes), unified: sizeText(plan.regions.unified) },
    ),
  );
}

export function broadcastTooLarge({ plan }: TaskContext, bytes: number): ShufflebookError {
  return new ShufflebookError(
    'execution',
    reason(
      'BROADCAST_TOO_LARGE',
      'Out of memory in {stage}: a broadcast of {bytes} does not fit in an executor, which has {unified} for execution and storage. Join without a broadcast (remove the hint, or set spark.sql.autoBroadcastJoinThreshold to -1), or raise spark.executor.memory.',
      { stage: plan.stage, bytes: sizeText(bytes), unified: sizeText(plan.regions.unified) },
    ),
  );
}

function sizeText(bytes: number): string {
  return bytes < 2 ** 20 ? `${(bytes / 1024).toFixed(1)} KiB` : `${(bytes / 2 ** 20).toFixed(1)} MiB`;
}
