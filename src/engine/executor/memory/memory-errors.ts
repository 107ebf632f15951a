import { ShufflebookError } from '../../core/errors';
import type { TaskContext } from './task-context';

const MAX_KEY_TEXT = 200;

export function keyTooLarge({ plan }: TaskContext, key: string, bytes: number): ShufflebookError {
  const shown = key.length > MAX_KEY_TEXT ? `${key.slice(0, MAX_KEY_TEXT)}…` : key;
  return new ShufflebookError(
    'execution',
    `Out of memory in ${plan.stage}: the rows of the key ${shown} take ${sizeText(bytes)}, more than one task can hold ` +
      `(an executor has ${sizeText(plan.regions.unified)} for execution and storage). More partitions cannot split one key. ` +
      'Filter the hot key out, aggregate before the shuffle (reduceByKey, two-phase aggregation), salt the key, ' +
      'broadcast the smaller side of a join, let AQE split a skewed join (spark.sql.adaptive.skewJoin.*), ' +
      'or raise spark.executor.memory.',
  );
}

export function broadcastTooLarge({ plan }: TaskContext, bytes: number): ShufflebookError {
  return new ShufflebookError(
    'execution',
    `Out of memory in ${plan.stage}: a broadcast of ${sizeText(bytes)} does not fit in an executor, which has ` +
      `${sizeText(plan.regions.unified)} for execution and storage. Join without a broadcast (remove the hint, or set ` +
      'spark.sql.autoBroadcastJoinThreshold to -1), or raise spark.executor.memory.',
  );
}

function sizeText(bytes: number): string {
  return bytes < 2 ** 20 ? `${(bytes / 1024).toFixed(1)} KiB` : `${(bytes / 2 ** 20).toFixed(1)} MiB`;
}
