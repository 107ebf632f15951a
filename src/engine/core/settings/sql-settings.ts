import { translatable } from '../phrase';
import { timeZoneId } from '../time/zone-ids';
import {
  booleanSetting,
  durationSetting,
  bytesSetting,
  doubleSetting,
  enumSetting,
  intSetting,
  optional,
  stringSetting,
} from './definition';

const PARTITIONS = { min: 1, max: 10_000 };

export const SQL_SETTINGS = {
  'spark.sql.shuffle.partitions': intSetting(
    200,
    translatable('The number of partitions that a shuffle writes.'),
    PARTITIONS,
  ),
  'spark.sql.session.timeZone': stringSetting(
    'UTC',
    translatable('The zone in which timestamps are read and shown.'),
    {
      expected: 'a zone such as UTC, Asia/Shanghai or +08:00',
      parse: timeZoneId,
    },
  ),
  'spark.default.parallelism': optional(
    intSetting(
      2,
      translatable('The number of tasks that scans and adaptive execution aim for. Unset: the total cores.'),
      PARTITIONS,
    ),
  ),
  'spark.sql.leafNodeDefaultParallelism': optional(
    intSetting(2, translatable('The same for scans, range() and VALUES alone.'), PARTITIONS),
  ),

  'spark.sql.ansi.enabled': booleanSetting(
    true,
    translatable(
      'Whether a bad cast, an overflow or a division by zero is an error. If not, it gives NULL or wraps around.',
    ),
  ),
  'spark.sql.mapKeyDedupPolicy': enumSetting(
    ['EXCEPTION', 'LAST_WIN'],
    'EXCEPTION',
    translatable('Whether a key that a new map has twice is an error, or keeps its last value.'),
  ),
  'spark.sql.cteRecursionLevelLimit': intSetting(
    100,
    translatable('The most levels of a recursive CTE, or -1 for any.'),
    {
      min: -1,
    },
  ),
  'spark.sql.cteRecursionRowLimit': intSetting(
    1_000_000,
    translatable('The most rows of a recursive CTE without a LIMIT, or -1 for any.'),
    { min: -1 },
  ),
  'spark.sql.groupByAliases': booleanSetting(
    true,
    translatable('Whether GROUP BY can use the aliases of the SELECT list.'),
  ),
  'spark.sql.groupByOrdinal': booleanSetting(
    true,
    translatable('Whether a number in GROUP BY is a position in the SELECT list.'),
  ),
  'spark.sql.orderByOrdinal': booleanSetting(
    true,
    translatable('Whether a number in ORDER BY is a position in the SELECT list.'),
  ),
  'spark.sql.legacy.parser.havingWithoutGroupByAsWhere': booleanSetting(
    false,
    translatable('Whether HAVING without GROUP BY filters rows.'),
  ),
  'spark.sql.legacy.setopsPrecedence.enabled': booleanSetting(
    false,
    translatable('Whether INTERSECT binds no tighter than UNION and EXCEPT, as before Spark 2.4.'),
  ),
  'spark.sql.legacy.nullInEmptyListBehavior': booleanSetting(
    false,
    translatable('Whether `NULL IN` an empty subquery is null and not false, as before Spark 3.5.'),
  ),
  'spark.sql.optimizer.decorrelateExistsSubqueryLegacyIncorrectCountHandling.enabled': booleanSetting(
    false,
    translatable('Whether a count of no rows in EXISTS or IN gives no row, as before Spark 4.'),
  ),
  'spark.sql.legacy.allowStarWithSingleTableIdentifierInCount': booleanSetting(
    false,
    translatable('Whether count(t.*) is allowed.'),
  ),

  'spark.sql.optimizer.excludedRules': stringSetting(
    '',
    translatable('Optimizer rules to turn off, separated by commas.'),
  ),
  'spark.sql.optimizer.windowGroupLimitThreshold': intSetting(
    1000,
    translatable('The largest top N of a window that is cut before the shuffle. -1 turns it off.'),
    { min: -1 },
  ),
  'spark.sql.constraintPropagation.enabled': booleanSetting(
    true,
    translatable('Whether filters are copied across join keys.'),
  ),
  'spark.sql.exchange.reuse': booleanSetting(
    true,
    translatable('Whether identical exchanges in a query run once.'),
  ),
  'spark.sql.execution.rangeExchange.sampleSizePerPartition': intSetting(
    100,
    translatable('Keys sampled for each partition of a global sort.'),
    { min: 1 },
  ),
  'spark.sql.limit.scaleUpFactor': intSetting(
    4,
    translatable('How many times more partitions each further attempt at a LIMIT reads.'),
    { min: 2 },
  ),

  'spark.sql.autoBroadcastJoinThreshold': bytesSetting(
    '10MB',
    translatable('The largest estimated size of a join side that is broadcast. -1 turns it off.'),
    { min: -1 },
  ),
  'spark.sql.join.preferSortMergeJoin': booleanSetting(
    true,
    translatable('Whether a sort-merge join is preferred to a shuffled hash join.'),
  ),
  'spark.sql.shuffledHashJoinFactor': intSetting(
    3,
    translatable('How many times smaller the build side of a shuffled hash join must be.'),
    { min: 1 },
  ),
  'spark.sql.requireAllClusterKeysForCoPartition': booleanSetting(
    true,
    translatable(
      'Whether the sides of a join must be hashed by all its keys, and not just some, to need no shuffle.',
    ),
  ),
  'spark.sql.crossJoin.enabled': booleanSetting(
    true,
    translatable('Whether a join without a condition is allowed without the word CROSS.'),
  ),

  'spark.sql.cbo.enabled': booleanSetting(
    false,
    translatable('Whether sizes are estimated from the statistics of ANALYZE TABLE.'),
  ),
  'spark.sql.cbo.joinReorder.enabled': booleanSetting(
    false,
    translatable('Whether inner joins are reordered by estimated cost.'),
  ),
  'spark.sql.cbo.joinReorder.dp.threshold': intSetting(
    12,
    translatable('The most joined inputs that are reordered.'),
    {
      min: 1,
      max: 12,
    },
  ),
  'spark.sql.cbo.joinReorder.card.weight': doubleSetting(
    0.7,
    translatable('The weight of rows against bytes in the cost of a join order.'),
    { min: 0, max: 1 },
  ),

  'spark.sql.optimizer.dynamicPartitionPruning.enabled': booleanSetting(
    true,
    translatable("Whether one side of a join can prune the other's partitions."),
  ),
  'spark.sql.optimizer.dynamicPartitionPruning.reuseBroadcastOnly': booleanSetting(
    true,
    translatable('Whether that is done only from a broadcast that the join needs anyway.'),
  ),
  'spark.sql.optimizer.dynamicPartitionPruning.useStats': booleanSetting(
    true,
    translatable('Whether distinct counts say how much a pruning subquery would save.'),
  ),
  'spark.sql.optimizer.dynamicPartitionPruning.fallbackFilterRatio': doubleSetting(
    0.5,
    translatable('The share that it is taken to save without them.'),
    { min: 0, max: 1 },
  ),

  'spark.sql.files.maxPartitionBytes': bytesSetting(
    '128MB',
    translatable('The most bytes of files that one task scans.'),
    {
      min: 1,
    },
  ),
  'spark.sql.files.openCostInBytes': bytesSetting(
    '4MB',
    translatable('What opening a file counts for when files are packed into tasks.'),
  ),
  'spark.sql.files.minPartitionNum': optional(
    intSetting(2, translatable('The number of tasks that a scan aims for.'), PARTITIONS),
  ),
  'spark.sql.files.maxPartitionNum': optional(
    intSetting(
      2,
      translatable('Past this number of tasks, files are packed again into larger ones.'),
      PARTITIONS,
    ),
  ),
  'spark.sql.files.maxRecordsPerFile': intSetting(
    0,
    translatable('The most rows in a written file. 0: 250,000, or a whole sorted bucket.'),
    {
      min: 0,
    },
  ),
  'spark.sql.parquet.filterPushdown': booleanSetting(
    true,
    translatable(
      'Whether a scan skips the table files whose least and greatest dates or times rule out its filter.',
    ),
  ),
  'spark.sql.sources.partitionOverwriteMode': enumSetting(
    ['static', 'dynamic'],
    'static',
    translatable('Whether INSERT OVERWRITE replaces only the partitions that it writes (dynamic).'),
  ),
  'spark.sql.sources.bucketing.enabled': booleanSetting(
    true,
    translatable('Whether a bucketed table is read as buckets.'),
  ),
  'spark.sql.sources.bucketing.autoBucketedScan.enabled': booleanSetting(
    true,
    translatable('Whether buckets are ignored when no join, aggregate or window can use them.'),
  ),
  'spark.sql.bucketing.coalesceBucketsInJoin.enabled': booleanSetting(
    false,
    translatable("Whether buckets are merged to match the other side's count."),
  ),
  'spark.sql.bucketing.coalesceBucketsInJoin.maxBucketRatio': intSetting(
    4,
    translatable('The most buckets that are merged into one.'),
    { min: 1 },
  ),
  'spark.sql.optimizer.canChangeCachedPlanOutputPartitioning': booleanSetting(
    false,
    translatable('Whether adaptive execution may coalesce the partitions of a cached table.'),
  ),

  'spark.sql.adaptive.enabled': booleanSetting(
    true,
    translatable('Whether the plan is revised between stages, from measured sizes.'),
  ),
  'spark.sql.adaptive.advisoryPartitionSizeInBytes': bytesSetting(
    '64MB',
    translatable('The size that coalescing and skew splitting aim for.'),
    { min: 1 },
  ),
  'spark.sql.adaptive.coalescePartitions.enabled': booleanSetting(
    true,
    translatable('Whether small neighbouring shuffle partitions are merged.'),
  ),
  'spark.sql.adaptive.coalescePartitions.parallelismFirst': booleanSetting(
    true,
    translatable('Whether coalescing keeps a task for each core, whatever the advisory size.'),
  ),
  'spark.sql.adaptive.coalescePartitions.minPartitionSize': bytesSetting(
    '1MB',
    translatable('The smallest partition that coalescing leaves.'),
  ),
  'spark.sql.adaptive.coalescePartitions.initialPartitionNum': optional(
    intSetting(200, translatable('The number of shuffle partitions before coalescing.'), PARTITIONS),
  ),
  'spark.sql.adaptive.autoBroadcastJoinThreshold': optional(
    bytesSetting('10MB', translatable('The broadcast threshold for measured sizes. Unset: the static one.'), {
      min: -1,
    }),
  ),
  'spark.sql.adaptive.nonEmptyPartitionRatioForBroadcastJoin': doubleSetting(
    0.2,
    translatable('A shuffle with a smaller share of non-empty partitions is not broadcast.'),
    { min: 0 },
  ),
  'spark.sql.adaptive.maxShuffledHashJoinLocalMapThreshold': bytesSetting(
    '0',
    translatable('If no partition of a side is larger, a shuffled hash join is preferred.'),
  ),
  'spark.sql.adaptive.localShuffleReader.enabled': booleanSetting(
    true,
    translatable('Whether a shuffle is read by mapper once its join has become a broadcast join.'),
  ),
  'spark.sql.adaptive.skewJoin.enabled': booleanSetting(
    true,
    translatable("Whether a join's skewed partitions are split."),
  ),
  'spark.sql.adaptive.skewJoin.skewedPartitionFactor': doubleSetting(
    5,
    translatable('How many times the median a skewed partition is.'),
    { min: 0 },
  ),
  'spark.sql.adaptive.skewJoin.skewedPartitionThresholdInBytes': bytesSetting(
    '256MB',
    translatable('The size that a skewed partition must also pass.'),
  ),
  'spark.sql.adaptive.forceOptimizeSkewedJoin': booleanSetting(
    false,
    translatable('Whether a skewed join is split even if that adds a shuffle.'),
  ),
  'spark.sql.adaptive.optimizeSkewsInRebalancePartitions.enabled': booleanSetting(
    true,
    translatable('Whether REBALANCE splits partitions above the advisory size.'),
  ),

  'shufflebook.import.sessionGap': durationSetting(
    '30min',
    translatable('In a log without session ids, a longer pause starts a new session.'),
  ),
  'shufflebook.sql.columnar': booleanSetting(
    true,
    translatable(
      'Whether tasks run the operators that they can on Arrow columns. False: DuckDB runs them all.',
    ),
  ),
  'shufflebook.files.keepWritten': booleanSetting(
    false,
    translatable(
      'Whether an executor keeps the table files that it writes, up to 512 MB, for the next statement to read. An import does.',
    ),
  ),
  'shufflebook.sql.countRows': optional(
    booleanSetting(
      true,
      translatable(
        'Whether each operator counts its rows for the plan view. Unset: in stages that scan up to a million rows.',
      ),
    ),
  ),
};
