// Joins that should have been broadcasts, and broadcasts that should not have been.
import { formatBytes, formatDuration, total, type PlanOperator } from '../../engine';
import type { Finding, Remedy } from '../contract/api';
import { bytesIn, chainFrom, metricOf, MIB, sizeSetting, type Facts, type StageFacts } from './facts';

const MISSED = { smallBytes: 100 * MIB, largeBytes: 64 * MIB, ratio: 10, costMs: 250 };
const OVERSIZED_BYTES = 1024 * MIB;
const BROADCAST_THRESHOLD = 'spark.sql.autoBroadcastJoinThreshold';

interface SmallSide {
  readonly side: 'left' | 'right';
  readonly bytes: number;
  readonly otherBytes: number;
  /** The task time of writing, fetching and sorting the other side. */
  readonly otherTime: number;
}

/** The side of a shuffle join that could have been broadcast. */
export function smallSideOf({ join, children }: PlanOperator): SmallSide | undefined {
  if (children.length !== 2 || !join || !/^(SortMerge|ShuffledHash)Join$/.test(join.strategy ?? ''))
    return undefined;
  const sides = children.map((child) => {
    const chain = chainFrom(child);
    return chain.slice(0, chain.findIndex(({ name }) => name.endsWith('Exchange')) + 1);
  });
  const measure = (side: number, name: RegExp): number =>
    total(sides[side].map((each) => metricOf(each, name)));
  const sizes = [0, 1].map((side) => measure(side, /^data size$/));
  const small = sizes[0] < sizes[1] ? 0 : 1;
  // The side whose unmatched rows are kept cannot be broadcast.
  const allowed =
    small === 0 ? /^(Inner|Cross|RightOuter)$/.test(join.type) : !/^(Right|Full)Outer$/.test(join.type);
  if (!allowed || sizes[small] === 0 || sizes[small] > MISSED.smallBytes) return undefined;
  const otherTime = measure(1 - small, /^(shuffle write|fetch wait|sort) time$/);
  return {
    side: small === 0 ? 'left' : 'right',
    bytes: sizes[small],
    otherBytes: sizes[1 - small],
    otherTime,
  };
}

export function broadcastFix({ side, bytes }: SmallSide, stage: StageFacts, facts: Facts): Remedy {
  const threshold = bytesIn(facts.setting(BROADCAST_THRESHOLD, stage) ?? '10m');
  const text = `Broadcast the join's ${side} side, of ${formatBytes(bytes)}, so that the other is not shuffled.`;
  if (threshold >= bytes)
    return {
      text: `${text} Spark estimated it as larger, so ask for it.`,
      code: 'large.join(broadcast(small), …)',
    };
  return {
    text: `${text} ${threshold < 0 ? 'Broadcasts are turned off.' : `The threshold is ${formatBytes(threshold)}.`}`,
    code: `${BROADCAST_THRESHOLD}=${sizeSetting(Math.max(1.5 * bytes, 10 * MIB))}`,
  };
}

export function missedBroadcasts(facts: Facts): Finding[] {
  return facts.operators.flatMap((operator) => {
    const small = smallSideOf(operator);
    const stage = small && facts.stageOf(operator);
    if (!small || !stage || !operator.join) return [];
    const { side, bytes, otherBytes, otherTime } = small;
    const cost = otherTime / stage.slots;
    if (otherBytes < Math.max(MISSED.largeBytes, MISSED.ratio * bytes) || !facts.notable(cost, MISSED.costMs))
      return [];
    return {
      kind: 'missed-broadcast',
      stageId: stage.stageId,
      title: `A join in stage ${stage.stageId} could be a broadcast`,
      message: `${operator.name} shuffled ${formatBytes(otherBytes)} to meet its ${side} side, of only ${formatBytes(bytes)}. Writing, fetching and sorting that took ${formatDuration(otherTime)} of task time.`,
      cost,
      fixes: [broadcastFix(small, stage, facts)],
      lesson: 'map-side-join',
      shape: { kind: 'missed-broadcast', ratio: otherBytes / bytes, joinType: operator.join.type } as const,
    };
  });
}

export function oversizedBroadcasts(facts: Facts): Finding[] {
  return facts.operators.flatMap((operator) => {
    const bytes = metricOf(operator, /^data size/);
    if (operator.name !== 'BroadcastExchange' || bytes < OVERSIZED_BYTES) return [];
    const stage = facts.stageOf(operator);
    const cost = metricOf(operator, /^time to (collect|build|broadcast)/);
    const allowed = bytesIn(facts.setting(BROADCAST_THRESHOLD, stage) ?? '10m') > MISSED.smallBytes;
    return {
      kind: 'oversized-broadcast',
      stageId: stage?.stageId ?? null,
      title: 'A broadcast is too large',
      message: `The driver took ${formatDuration(cost)} to collect, build and send ${formatBytes(bytes)}, and each executor holds a copy.`,
      cost,
      fixes: [
        allowed
          ? { text: 'Lower the threshold.', code: `${BROADCAST_THRESHOLD}=100m` }
          : {
              text: `Remove the broadcast hint, if there is one${facts.since(3, 0) ? ', or ask for a shuffle with the MERGE hint' : ''}.`,
            },
        { text: 'Select fewer columns and rows of that side before the join.' },
      ],
      lesson: 'join-strategies',
    };
  });
}
