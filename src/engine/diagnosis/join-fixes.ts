// The changes to a join that its type, its sizes and its plan allow. Sides are numbered as its children are.
import { listOf, phrase, worded } from '../core/phrase';
import type { Reason } from '../core/reason';
import { memoryRegions } from '../core/settings/memory-regions';
import { Settings } from '../core/settings/settings';
import type { Json } from '../core/types';
import { scansOf, type JoinFacts, type PlanOperator } from '../contract/logged-plan';
import type { Fix, RunFacts, StageFacts } from './advisor-facts';
import type { JoinRewrite } from './rewrite';
import { cutsScan, hasLargeMap, isFromOneMap, PIECES, type Remedy, type Skew } from './skew-facts';
import { isGatheredAgain, isRepeatable, isShuffledJoin, queryStageAt, type ShuffleRead } from './stage-plan';

/** Both are on by default. */
const SWITCHES = ['spark.sql.adaptive.enabled', 'spark.sql.adaptive.skewJoin.enabled'];
/** Spark's default threshold. */
const SMALL_BYTES = 10 * 2 ** 20;
/**
 * The sides that may be cut into parts, each of which meets a copy of the other side. A copy of a side whose unmatched
 * rows are kept would give those rows once more. Broadcasting and splitting a skewed partition both make such copies.
 */
const DIVISIBLE: Record<JoinFacts['type'], readonly number[]> = {
  Inner: [0, 1],
  Cross: [0, 1],
  LeftOuter: [0],
  LeftSemi: [0],
  LeftAnti: [0],
  ExistenceJoin: [0],
  RightOuter: [1],
  FullOuter: [],
};

export function stageBelow(operator: PlanOperator, { stages }: RunFacts): StageFacts | undefined {
  const stageId = queryStageAt(operator)?.stage?.stageId;
  return stages.find((stage) => stage.stageId === stageId);
}

export function fitsBroadcast(bytes: number, { settings }: StageFacts): boolean {
  const memory = Object.entries(settings).filter(([key]) =>
    ['spark.executor.memory', 'spark.memory.fraction'].includes(key),
  );
  return bytes <= Math.min(SMALL_BYTES, memoryRegions(new Settings(Object.fromEntries(memory))).unified / 4);
}

/** None, if the join's type or the side's size forbids it. */
export function broadcastFixes(
  operator: PlanOperator,
  side: number,
  stage: StageFacts,
  run: RunFacts,
): Fix[] {
  const { join, children } = operator;
  const bytes = queryStageAt(children[side])?.stage?.bytes ?? Infinity;
  if (!join || !DIVISIBLE[join.type].includes(1 - side) || !fitsBroadcast(bytes, stage)) return [];
  const named = worded({ name: phrase('Broadcast') });
  const hint: Fix = {
    ...named,
    settings: {},
    rewrite: { kind: 'broadcast', ...placeOf(operator, side, stage) },
  };
  // A threshold is held against an estimate, which above a join or an aggregate can be far too large.
  const estimable = !isShuffledJoin(operator) || stageBelow(children[side], run)?.parentIds.length === 0;
  const threshold = { ...named, settings: { 'spark.sql.autoBroadcastJoinThreshold': '100m' } };
  return estimable && !join.hinted ? [hint, threshold] : [hint];
}

export function skewedJoinRemedy(
  skew: Skew,
  read: ShuffleRead,
  operator: PlanOperator,
  side: number,
): Remedy {
  if (isGatheredAgain(read, operator))
    return {
      remedy: phrase(
        'A later join or window of this stage needs the same key, and would gather its rows again. Aggregate before the joins, or handle the hot key in a query of its own.',
      ),
      fixes: [],
    };
  const { run, stage } = skew;
  const cuts = cutsScan(skew);
  const divisible = DIVISIBLE[operator.join?.type ?? 'FullOuter'].includes(side);
  const splits = divisible && readsTwoShuffles(operator) && (cuts || !isFromOneMap(skew.shuffle));
  const broadcasts = cuts || !hasLargeMap(skew) ? broadcastFixes(operator, 1 - side, stage, run) : [];
  const rewrites = rewritesOf(skew, read, operator, side);
  const ways = [
    ...(splits ? [phrase('let adaptive execution split the partition')] : []),
    ...(broadcasts.length > 0 ? [phrase('broadcast the other side, so that the key is never shuffled')] : []),
    rewrites.way,
  ];
  return {
    remedy: listOf(
      [situationOf(operator, side), phrase('You can {ways}.', { ways: listOf(ways, 'ANY') })],
      'SENTENCES',
    ),
    fixes: [...(splits ? [splitFix(skew)] : []), ...broadcasts, ...rewrites.fixes],
  };
}

function situationOf(operator: PlanOperator, side: number): Reason {
  const type = operator.join?.type ?? 'Inner';
  const names: Partial<Record<JoinFacts['type'], Reason>> = {
    LeftOuter: phrase('a LEFT join'),
    RightOuter: phrase('a RIGHT join'),
    FullOuter: phrase('a FULL join'),
    LeftSemi: phrase('a semi join'),
    LeftAnti: phrase('an anti join'),
    ExistenceJoin: phrase('an existence join'),
  };
  const place = {
    side: side === 0 ? phrase('left') : phrase('right'),
    join: names[type] ?? phrase('an inner join'),
  };
  if (!isShuffledJoin(operator))
    return phrase(
      'The key is hot on the {side} of {join}, which became a broadcast join only after its shuffle.',
      place,
    );
  return DIVISIBLE[type].includes(side)
    ? phrase('The key is hot on the {side} of {join}.', place)
    : phrase(
        'The key is hot on the {side} of {join}, where neither adaptive execution nor a broadcast of the other side can split it.',
        place,
      );
}

/** Adaptive execution splits a join only if each side comes straight from a shuffle that the join asked for. */
function readsTwoShuffles(operator: PlanOperator): boolean {
  const shuffles = operator.children.map((child) => queryStageAt(child)?.children[0].partitioning);
  return (
    isShuffledJoin(operator) && shuffles.every((partitioning) => partitioning && !partitioning.requested)
  );
}

/** Spark's sizes are for partitions a thousand times larger than a tab's, and would merge the pieces again. */
function pieceSizes({ shuffle, hotKeys }: Skew): Record<string, string> {
  const piece = `${Math.ceil((shuffle.bytes * hotKeys[0].rows) / shuffle.rows / PIECES / 1024)}k`;
  return {
    'spark.sql.adaptive.advisoryPartitionSizeInBytes': piece,
    'spark.sql.adaptive.coalescePartitions.minPartitionSize': piece,
  };
}

function splitFix(skew: Skew): Fix {
  const sizes = pieceSizes(skew);
  return {
    ...worded({ name: phrase('AQE skew join') }),
    settings: {
      ...Object.fromEntries(SWITCHES.filter((key) => key in skew.stage.settings).map((key) => [key, 'true'])),
      'spark.sql.adaptive.forceOptimizeSkewedJoin': 'true',
      // Among few partitions the hot one raises the median itself.
      'spark.sql.adaptive.skewJoin.skewedPartitionFactor': skew.shuffle.reducers < 8 ? '1' : '2',
      'spark.sql.adaptive.skewJoin.skewedPartitionThresholdInBytes':
        sizes['spark.sql.adaptive.advisoryPartitionSizeInBytes'],
      ...sizes,
    },
  };
}

function rewritesOf(
  skew: Skew,
  read: ShuffleRead,
  operator: PlanOperator,
  side: number,
): { way: Reason; fixes: Fix[] } {
  const { join, children } = operator;
  const place = placeOf(operator, side, skew.stage);
  const settings = read.path.some(({ shuffleRead }) => shuffleRead?.coalesced) ? pieceSizes(skew) : {};
  if (side === 1 && ['LeftSemi', 'LeftAnti', 'ExistenceJoin'].includes(join?.type ?? ''))
    return {
      way: phrase('take the distinct keys of that side first, since only their presence matters'),
      fixes: [
        {
          ...worded({ name: phrase('Distinct keys first') }),
          settings,
          rewrite: { kind: 'distinct', ...place },
        },
      ],
    };
  const order = ((side === 0 ? join?.leftKeys : join?.rightKeys) ?? []).map((key) =>
    read.partitioning.keys.indexOf(key),
  );
  const hotKeys = skew.hotKeys.flatMap(({ key }) => {
    const values = valuesOf(key);
    return values && !order.includes(-1) ? [order.map((at) => values[at])] : [];
  });
  const unmatched = hotKeys.at(0)?.some((value, i) => value === null && !place.keys.at(i)?.nullSafe);
  const [{ key, rows }] = skew.hotKeys;
  const copied = stageBelow(children[1 - side], skew.run)?.shuffle?.hotKeys.find((hot) => hot.key === key);
  if (!unmatched && copied && copied.rows * PIECES > rows)
    return {
      way: phrase('aggregate one side before the join: the key is hot on both, so salt would copy too much'),
      fixes: [],
    };
  const rewrite = { kind: 'salt', ...place, hotKeys, repeatable: isRepeatable(children[side]) } as const;
  return {
    way: unmatched
      ? phrase('spread the rows with a NULL key at random, since they match nothing')
      : phrase('salt the key'),
    fixes:
      hotKeys.length === skew.hotKeys.length
        ? [
            {
              ...worded({ name: unmatched ? phrase('Spread the NULLs') : phrase('Salt the key') }),
              settings,
              rewrite,
            },
          ]
        : [],
  };
}

/** Undefined for a key that was cut short in the log. */
function valuesOf(key: string): Json[] | undefined {
  try {
    return JSON.parse(`[${key}]`) as Json[];
  } catch {
    return undefined;
  }
}

function placeOf(
  { join, children }: PlanOperator,
  side: number,
  { query }: StageFacts,
): Pick<JoinRewrite, 'statement' | 'keys' | 'scans' | 'side'> {
  const scans = children.map((root) => scansOf({ root, subqueries: [] }));
  return { statement: query?.sql ?? '', keys: join?.keyFacts ?? [], scans, side };
}
