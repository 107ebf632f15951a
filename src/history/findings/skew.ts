// One task has far more of a stage's data than the others, and takes far longer.
import {
  formatBytes,
  formatCount,
  formatDuration,
  phrase,
  total,
  type ReasonParameter,
  type TaskRecord,
} from '../../engine';
import type { Shape } from '../contract/api';
import { broadcastFix, smallSideOf } from './broadcasts';
import {
  bytesIn,
  durationOf,
  isSql,
  MIB,
  percent,
  quantile,
  readsShuffle,
  type Facts,
  type Fix,
  type Found,
  type StageFacts,
} from './facts';

const LEAST_RATIO = 3;
const LEAST_ROWS = 50_000;
const LEAST_BYTES = 8 * MIB;
const LEAST_EXCESS_MS = 250;
const THRESHOLD = 'spark.sql.adaptive.skewJoin.skewedPartitionThresholdInBytes';

const rowsOf = ({ metrics }: TaskRecord): number => metrics.shuffleReadRows + metrics.inputRows;
const bytesOf = ({ metrics }: TaskRecord): number => metrics.shuffleReadBytes + metrics.inputBytes;

export function skew(facts: Facts): Found[] {
  return facts.stages.flatMap(
    (stage) => skewIn(stage, facts, rowsOf, LEAST_ROWS) ?? skewIn(stage, facts, bytesOf, LEAST_BYTES) ?? [],
  );
}

function skewIn(stage: StageFacts, facts: Facts, sizeOf: typeof rowsOf, least: number): Found | undefined {
  const { tasks, stageId } = stage;
  if (tasks.length < 3) return undefined;
  const largest = tasks.reduce((a, b) => (sizeOf(b) > sizeOf(a) ? b : a));
  const others = tasks.filter((task) => task !== largest);
  const [usualSize, usualTime] = [sizeOf, durationOf].map((measure) => quantile(others.map(measure), 0.5));
  const excess = durationOf(largest) - usualTime;
  if (sizeOf(largest) < Math.max(least, LEAST_RATIO * usualSize)) return undefined;
  if (excess < usualTime / 2 || !facts.notable(excess, LEAST_EXCESS_MS)) return undefined;
  const share = sizeOf(largest) / total(tasks.map(sizeOf));
  const amount = (size: number): ReasonParameter =>
    sizeOf === rowsOf ? phrase('{rows} rows', { rows: formatCount(size) }) : formatBytes(size);
  const joining = stage.operators.find((operator) => operator.join && !operator.name.startsWith('Broadcast'));
  const join = joining?.join;
  const small = joining && smallSideOf(joining);
  const operator = join
    ? 'join'
    : stage.operators.some(({ role }) => role === 'window')
      ? 'window'
      : 'aggregate';
  const shape: Shape = {
    kind: 'skew',
    share,
    partitions: stage.taskCount,
    operator,
    joinType: join?.type,
    smallSide: small !== undefined,
  };
  const shuffled = readsShuffle(stage);
  return {
    kind: 'skew',
    stageId,
    title: phrase('Skew in stage {stageId}', { stageId }),
    message: phrase(
      "The task of partition {partitionId} read {largest}, {share} of the stage's, and took {time}. The median of the other {others} read {usualSize} in {usualTime}.",
      {
        partitionId: largest.partitionId,
        largest: amount(sizeOf(largest)),
        share: percent(share),
        time: formatDuration(durationOf(largest)),
        others: formatCount(others.length),
        usualSize: amount(usualSize),
        usualTime: formatDuration(usualTime),
      },
    ),
    // Spread evenly, the excess would still take its share of each core.
    cost: Math.min(excess * (1 - 1 / stage.slots), stage.duration),
    fixes: shuffled
      ? [...(small ? [broadcastFix(small, stage, facts)] : []), ...shuffleFixes(stage, facts, shape, largest)]
      : [UNEVEN_INPUT],
    lesson: shuffled ? 'which-skew-fix' : 'coalesce-and-repartition',
    shape: shuffled ? shape : undefined,
  };
}

const UNEVEN_INPUT: Fix = {
  text: phrase(
    'The input is split unevenly, as when one file is a large gzip. Store it in a format that splits, or spread the rows before the costly work.',
  ),
  code: 'df.repartition(n)',
};

function shuffleFixes(
  stage: StageFacts,
  facts: Facts,
  shape: Shape & { kind: 'skew' },
  largest: TaskRecord,
): Fix[] {
  const find: Fix = {
    text: phrase(
      'A log does not hold keys. Find the hot ones, and filter them out if they mean nothing, as NULL or a guest id may.',
    ),
    code: isSql(stage)
      ? 'df.groupBy(key).count().orderBy(desc("count")).show()'
      : 'rdd.sample(False, 0.01).countByKey()',
  };
  if (shape.operator === 'window')
    return [
      {
        text: phrase(
          "A window needs all of a key's rows in one task. Partition it by more columns, or aggregate and join back.",
        ),
      },
      find,
    ];
  if (shape.operator === 'aggregate') {
    const text = isSql(stage)
      ? phrase('Aggregate in two phases: first by the key and a random salt, then by the key.')
      : phrase('Combine before the shuffle, with reduceByKey in place of groupByKey, or salt the key.');
    return [{ text }, find];
  }
  const salt: Fix = {
    text: phrase(
      'Salt the hot keys on the large side, and repeat their rows on the other side for each salt.',
    ),
  };
  return [...adaptiveFix(stage, facts, shape, bytesOf(largest)), salt, find];
}

function adaptiveFix(
  stage: StageFacts,
  facts: Facts,
  { joinType }: Shape & { kind: 'skew' },
  bytes: number,
): Fix[] {
  if (!facts.since(3, 0) || joinType === 'FullOuter') return [];
  const threshold = bytesIn(facts.setting(THRESHOLD, stage) ?? '256m');
  const settings = [
    ...(facts.adaptive(stage) ? [] : ['spark.sql.adaptive.enabled=true']),
    ...(facts.setting('spark.sql.adaptive.skewJoin.enabled', stage) === 'false'
      ? ['spark.sql.adaptive.skewJoin.enabled=true']
      : []),
    ...(bytes > threshold
      ? []
      : [THRESHOLD, 'spark.sql.adaptive.advisoryPartitionSizeInBytes'].map(
          (key) => `${key}=${Math.ceil(bytes / 8192)}k`,
        )),
  ];
  const text =
    bytes > threshold
      ? phrase('Let AQE split the partition.')
      : phrase('Let AQE split the partition. Its {bytes} are under the threshold of {threshold}.', {
          bytes: formatBytes(bytes),
          threshold: formatBytes(threshold),
        });
  if (settings.length > 0) return [{ text, code: settings.join('\n') }];
  const force = 'spark.sql.adaptive.forceOptimizeSkewedJoin';
  return facts.since(3, 3) && facts.setting(force, stage) !== 'true'
    ? [
        {
          text: phrase(
            'AQE was on, and did not split it. It declines if that adds a shuffle, unless it is forced.',
          ),
          code: `${force}=true`,
        },
      ]
    : [];
}
