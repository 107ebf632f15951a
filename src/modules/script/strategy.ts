// The strategies, as choices that the shared pieces of SQL follow. Each skew strategy changes how one kind of
// operator moves the raw rows, and keeps the other kind from moving them at all, so its effect shows alone.
import { translatable } from '../../engine';

export interface Strategy {
  readonly summary: string;
  /** `layout` is the tables that the import has bucketed by session. */
  readonly reads: 'layout' | 'log' | 'pre-aggregated' | 'log without hot keys';
  /** `combined` aggregates on the map side first; `raw` shuffles every row, as groupByKey does. */
  readonly grouping: 'combined' | 'raw' | 'salted' | 'placed';
  /** `planned` leaves the choice to the planner. */
  readonly joining: 'planned' | 'reduce-side' | 'broadcast' | 'split' | 'salted' | 'placed';
  /** Whether even joins with a handful of rows go through a shuffle. */
  readonly neverBroadcasts?: true;
  readonly partitionFactor?: number;
  readonly settings?: Readonly<Record<string, string>>;
}

const BASELINE = { reads: 'log', grouping: 'raw', joining: 'reduce-side', neverBroadcasts: true } as const;

export const STRATEGIES = {
  tuned: {
    summary: translatable('The fastest we know.'),
    reads: 'layout',
    grouping: 'combined',
    joining: 'planned',
  },
  baseline: {
    ...BASELINE,
    summary: translatable("The course's first version: plain shuffles and reduce-side joins, without AQE."),
  },
  'pre-aggregate': {
    summary: translatable(
      "Reads a table that is already aggregated to a coarser grain, and reports that table's cost apart.",
    ),
    reads: 'pre-aggregated',
    grouping: 'combined',
    joining: 'reduce-side',
  },
  'filter-hot-keys': {
    summary: translatable(
      'Drops the hot keys that a sample finds. This changes the answer, and it says what was dropped.',
    ),
    reads: 'log without hot keys',
    grouping: 'raw',
    joining: 'reduce-side',
  },
  'more-partitions': {
    ...BASELINE,
    summary: translatable('The baseline with four times as many reduce tasks.'),
    partitionFactor: 4,
  },
  'two-phase': {
    summary: translatable('Salts the key, aggregates, takes the salt off and aggregates again.'),
    reads: 'log',
    grouping: 'salted',
    joining: 'broadcast',
  },
  'broadcast-join': {
    summary: translatable('Turns the reduce-side join into a map-side join.'),
    reads: 'log',
    grouping: 'combined',
    joining: 'broadcast',
  },
  'split-hot-keys': {
    summary: translatable(
      'Samples for hot keys, joins their rows apart with salt, and unions the two joins.',
    ),
    reads: 'log',
    grouping: 'combined',
    joining: 'split',
  },
  'salted-join': {
    summary: translatable('Salts one side of the join, and repeats the other for each salt.'),
    reads: 'log',
    grouping: 'combined',
    joining: 'salted',
  },
  'custom-partitioner': {
    summary: translatable('Gives each hot key that a sample finds a partition of its own.'),
    reads: 'log',
    grouping: 'placed',
    joining: 'placed',
    settings: { 'spark.sql.requireAllClusterKeysForCoPartition': 'false' },
  },
  adaptive: {
    ...BASELINE,
    summary: translatable(
      'The baseline with AQE on, which splits a skewed join but never an aggregate or a window.',
    ),
    // Spark's thresholds are for partitions a thousand times larger than a tab's.
    settings: {
      'spark.sql.adaptive.enabled': 'true',
      'spark.sql.adaptive.advisoryPartitionSizeInBytes': '16k',
      'spark.sql.adaptive.coalescePartitions.minPartitionSize': '4k',
      'spark.sql.adaptive.skewJoin.skewedPartitionThresholdInBytes': '16k',
      'spark.sql.adaptive.skewJoin.skewedPartitionFactor': '2',
    },
  },
} as const satisfies Record<string, Strategy>;

export type StrategyName = keyof typeof STRATEGIES;

export const STRATEGY_NAMES = Object.keys(STRATEGIES) as readonly StrategyName[];

/** Without AQE, Spark's 200 partitions would be mostly overhead in a tab. */
export const DEFAULT_PARTITIONS = 8;

export function settingsOf(strategy: Strategy, partitions: number): Record<string, string> {
  if (strategy.joining === 'planned') return {};
  return {
    'spark.sql.adaptive.enabled': 'false',
    'spark.sql.autoBroadcastJoinThreshold': '-1',
    'spark.sql.shuffle.partitions': String(partitions),
    'spark.sql.files.minPartitionNum': String(DEFAULT_PARTITIONS),
    'spark.sql.files.openCostInBytes': '16k',
    ...strategy.settings,
  };
}
