// Joins that should have been broadcasts, and broadcasts that should not have been.
import {
  formatBytes,
  formatDuration,
  listOf,
  phrase,
  total,
  type PlanOperator,
  type Reason,
} from '../../engine';
import {
  bytesIn,
  chainFrom,
  metricOf,
  MIB,
  sizeSetting,
  type Facts,
  type Fix,
  type Found,
  type StageFacts,
} from './facts';

const MISSED = { smallBytes: 100 * MIB, largeBytes: 64 * MIB, ratio: 10, costMs: 250 };
const OVERSIZED_BYTES = 1024 * MIB;
const BROADCAST_THRESHOLD = 'spark.sql.autoBroadcastJoinThreshold';

interface SmallSide {
  readonly side: Reason;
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
    side: small === 0 ? phrase('left') : phrase('right'),
    bytes: sizes[small],
    otherBytes: sizes[1 - small],
    otherTime,
  };
}

export function broadcastFix({ side, bytes }: SmallSide, stage: StageFacts, facts: Facts): Fix {
  const threshold = bytesIn(facts.setting(BROADCAST_THRESHOLD, stage) ?? '10m');
  const text = phrase("Broadcast the join's {side} side, of {bytes}, so that the other is not shuffled.", {
    side,
    bytes: formatBytes(bytes),
  });
  if (threshold >= bytes)
    return {
      text: phrase('{text} Spark estimated it as larger, so ask for it.', { text }),
      code: 'large.join(broadcast(small), …)',
    };
  return {
    text: listOf(
      [
        text,
        threshold < 0
          ? phrase('Broadcasts are turned off.')
          : phrase('The threshold is {threshold}.', { threshold: formatBytes(threshold) }),
      ],
      'SENTENCES',
    ),
    code: `${BROADCAST_THRESHOLD}=${sizeSetting(Math.max(1.5 * bytes, 10 * MIB))}`,
  };
}

export function missedBroadcasts(facts: Facts): Found[] {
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
      title: phrase('A join in stage {stageId} could be a broadcast', { stageId: stage.stageId }),
      message: phrase(
        '{name} shuffled {otherBytes} to meet its {side} side, of only {bytes}. Writing, fetching and sorting that took {otherTime} of task time.',
        {
          name: operator.name,
          otherBytes: formatBytes(otherBytes),
          side,
          bytes: formatBytes(bytes),
          otherTime: formatDuration(otherTime),
        },
      ),
      cost,
      fixes: [broadcastFix(small, stage, facts)],
      lesson: 'map-side-join',
      shape: { kind: 'missed-broadcast', ratio: otherBytes / bytes, joinType: operator.join.type } as const,
    };
  });
}

export function oversizedBroadcasts(facts: Facts): Found[] {
  return facts.operators.flatMap((operator) => {
    const bytes = metricOf(operator, /^data size/);
    if (operator.name !== 'BroadcastExchange' || bytes < OVERSIZED_BYTES) return [];
    const stage = facts.stageOf(operator);
    const cost = metricOf(operator, /^time to (collect|build|broadcast)/);
    const allowed = bytesIn(facts.setting(BROADCAST_THRESHOLD, stage) ?? '10m') > MISSED.smallBytes;
    return {
      kind: 'oversized-broadcast',
      stageId: stage?.stageId ?? null,
      title: phrase('A broadcast is too large'),
      message: phrase(
        'The driver took {time} to collect, build and send {bytes}, and each executor holds a copy.',
        { time: formatDuration(cost), bytes: formatBytes(bytes) },
      ),
      cost,
      fixes: [
        allowed
          ? { text: phrase('Lower the threshold.'), code: `${BROADCAST_THRESHOLD}=100m` }
          : {
              text: facts.since(3, 0)
                ? phrase(
                    'Remove the broadcast hint, if there is one, or ask for a shuffle with the MERGE hint.',
                  )
                : phrase('Remove the broadcast hint, if there is one.'),
            },
        { text: phrase('Select fewer columns and rows of that side before the join.') },
      ],
      lesson: 'join-strategies',
    };
  });
}
