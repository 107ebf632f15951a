// What is known of Spark's settings beyond the registry. A key that the registry defines is never looked up here.

export type SparkSetting =
  /** It cannot change an answer, so any value is accepted, with a warning. */
  | { readonly kind: 'no-effect'; readonly reason: string }
  /** Any other value would change answers in a way that this engine cannot follow. */
  | { readonly kind: 'fixed'; readonly value: string }
  /** It may change answers, and its default is not known here. */
  | { readonly kind: 'refused' }
  | { readonly kind: 'removed'; readonly advice: string };

type Entry = readonly [key: string, setting: SparkSetting];

function words(text: string): string[] {
  return text.trim().split(/\s+/);
}

function noEffect(reason: string, keys: string, prefix = 'spark.'): Entry[] {
  return words(keys).map((key) => [prefix + key, { kind: 'no-effect', reason }]);
}

function fixed(value: string, keys: string): Entry[] {
  return words(keys).map((key) => [`spark.sql.${key}`, { kind: 'fixed', value }]);
}

function refused(keys: string): Entry[] {
  return words(keys).map((key) => [`spark.sql.${key}`, { kind: 'refused' }]);
}

function removed(advice: string, keys: string): Entry[] {
  return words(keys).map((key) => [`spark.${key}`, { kind: 'removed', advice }]);
}

/** A key that ends in `.*` stands for all keys that begin so. */
export const SPARK_SETTINGS: ReadonlyMap<string, SparkSetting> = new Map([
  ...noEffect(
    'there is no JVM',
    `driver.extraJavaOptions executor.extraJavaOptions driver.extraClassPath executor.extraClassPath jars
     jars.packages kryo.registrator kryo.registrationRequired kryo.classesToRegister
     kryoserializer.buffer kryoserializer.buffer.max executorEnv.* sql.execution.arrow.pyspark.enabled
     sql.execution.arrow.enabled sql.execution.arrow.sparkr.enabled files jars.* kryo.* cleaner.* python.* pyspark.* r.* sql.pyspark.* sql.execution.arrow.* sql.execution.pyspark.*`,
  ),
  ...noEffect(
    'there is no cluster manager, and `spark.executor.instances` sets the number of executors',
    `api.mode master app.name submit.deployMode cores.max driver.cores executor.cores task.cpus yarn.queue
     yarn.maxAppAttempts yarn.am.memory kubernetes.* dynamicAllocation.initialExecutors ui.enabled ui.port
     ui.showConsoleProgress eventLog.enabled eventLog.dir driver.host driver.port driver.bindAddress
     ui.killEnabled app.* submit.* deploy.* master.* worker.* yarn.* ui.* sql.ui.* history.* eventLog.* metrics.* log.*
     decommission.* storage.decommission.* executor.resource.* driver.resource.* task.resource.*`,
  ),
  ...noEffect(
    "only an executor's unified and off-heap memory are accounted for",
    `driver.memory driver.memoryOverhead executor.memoryOverhead executor.memoryOverheadFactor
     driver.minMemoryOverhead executor.minMemoryOverhead
     yarn.executor.memoryOverhead yarn.driver.memoryOverhead sql.windowExec.buffer.in.memory.threshold
     sql.windowExec.buffer.spill.threshold`,
  ),
  ...noEffect(
    'blocks have no codec, and `shufflebook.shuffle.writer` chooses how they are written',
    `shuffle.manager shuffle.compress shuffle.spill.compress
     shuffle.spill.batchSize shuffle.spill.initialMemoryThreshold
     shuffle.io.connectionTimeout rpc.message.maxSize
     io.compression.codec rdd.compress broadcast.compress broadcast.blockSize local.dir
     sql.broadcastTimeout io.compression.*`,
  ),
  ...noEffect(
    'executors share memory, and there is no network',
    `rpc.* ssl.* authenticate authenticate.* network.crypto.* io.encryption.* kerberos.* port.maxRetries
     shuffle.push.* shuffle.service.name shuffle.service.port shuffle.service.db.enabled reducer.maxReqsInFlight`,
  ),
  ...noEffect('there are no racks', 'locality.wait.rack'),
  ...noEffect(
    'dynamic allocation always keeps executors whose map outputs are needed',
    'dynamicAllocation.shuffleTracking.enabled',
  ),
  ...noEffect('it is for RDDs. Scans use `spark.sql.files.openCostInBytes`', 'files.openCostInBytes'),
  ...noEffect('it is for RDDs. Scans use `spark.sql.files.maxPartitionBytes`', 'files.maxPartitionBytes'),
  ...noEffect(
    'it is for DStreams, which Structured Streaming has replaced',
    'streaming.kafka.maxRatePerPartition streaming.stopGracefullyOnShutdown streaming.backpressure.enabled streaming.*',
  ),
  ...noEffect(
    'DuckDB or the columnar steps run each stage, and no Java is generated',
    `sql.codegen.wholeStage sql.codegen.factoryMode sql.codegen.maxFields sql.codegen.hugeMethodLimit
     sql.codegen.fallback sql.codegen.aggregate.map.twolevel.enabled sql.subexpressionElimination.enabled
     sql.execution.useObjectHashAggregateExec sql.objectHashAggregate.sortBased.fallbackThreshold
     sql.sort.enableRadixSort sql.codegen.*`,
  ),
  ...noEffect(
    'tables and caches are held as Arrow, without Hadoop or Hive',
    `sql.parquet.enableVectorizedReader sql.parquet.compression.codec
     sql.parquet.mergeSchema sql.parquet.columnarReaderBatchSize sql.parquet.writeLegacyFormat
     sql.orc.enableVectorizedReader sql.orc.filterPushdown sql.orc.compression.codec sql.orc.impl
     sql.inMemoryColumnarStorage.compressed sql.inMemoryColumnarStorage.batchSize sql.sources.default
     sql.warehouse.dir sql.catalogImplementation sql.hive.convertMetastoreParquet
     sql.hive.metastorePartitionPruning hadoop.* sql.hive.* sql.orc.* sql.avro.* sql.inMemoryColumnarStorage.*`,
  ),
  ...noEffect(
    'the planner does not have this choice',
    `sql.optimizer.maxIterations sql.optimizer.inSetConversionThreshold sql.optimizer.nestedSchemaPruning.enabled
     sql.optimizer.runtime.bloomFilter.enabled sql.optimizer.decorrelateInnerQuery.enabled
     sql.optimizer.decorrelateExistsIn.enabled sql.optimizer.optimizeOneRowRelationSubquery.alwaysInline
     sql.optimizer.optimizeUncorrelatedInSubqueriesInJoinCondition.enabled sql.optimizer.scalarSubqueryUseSingleJoin
     sql.optimizer.pullOutNestedDataOuterRefExpressions.enabled sql.optimizeNullAwareAntiJoin
     sql.execution.reuseSubquery sql.cbo.planStats.enabled sql.cbo.starSchemaDetection
     sql.cbo.joinReorder.dp.star.filter sql.statistics.histogram.enabled sql.statistics.size.autoUpdate.enabled
     sql.adaptive.forceApply sql.adaptive.logLevel sql.adaptive.coalescePartitions.minPartitionNum
     sql.debug.maxToStringFields rdd.limit.scaleUpFactor sql.sources.v2.* sql.cteRecursionAnchorRowsLimitToConvertToLocalRelation`,
  ),
  ...noEffect(
    'there is no Hive, Hadoop or MapReduce',
    'hive.* mapred.* mapreduce.* tez.* yarn.* hadoop.* dfs.* fs.* io.* parquet.* orc.* avro.* javax.jdo.* datanucleus.* spark.hive.*',
    '',
  ),
  ...noEffect(
    '`spark.sql.shuffle.partitions` sets the number of reducers',
    'mapred.reduce.tasks mapreduce.job.reduces',
    '',
  ),
  ...noEffect(
    'there are no plug-ins or other catalogs',
    'plugins extraListeners sql.extensions sql.queryExecutionListeners sql.catalog.* databricks.* connect.* sql.connect.* sql.thriftServer.*',
  ),
  ...noEffect('a DataFrame that ends a cell is always shown', 'sql.repl.*'),

  ...refused('legacy.* ansi.* parser.* function.*'),
  ...fixed(
    'true',
    `legacy.sizeOfNull retainGroupColumns readSideCharPadding jsonGenerator.ignoreNullFields chunkBase64String.enabled
     json.enablePartialResults decimalOperations.allowPrecisionLoss prioritizeOrdinalResolutionInSort.enabled
     lateralColumnAlias.enableImplicitResolution`,
  ),
  ...fixed(
    'false',
    `charAsVarchar preserveCharVarcharTypeInfo parquet.binaryAsString files.ignoreCorruptFiles files.ignoreMissingFiles
     caseSensitive ansi.doubleQuotedIdentifiers ansi.enforceReservedKeywords parser.quotedRegexColumnNames
     parser.escapedStringLiterals function.concatBinaryAsString function.eltOutputAsString
     optimizer.decorrelateSubqueryLegacyIncorrectCountHandling.enabled
      legacy.allowParameterlessCount legacy.allowNegativeScaleOfDecimal legacy.bangEqualsNot
     legacy.castComplexTypesToString.enabled legacy.charVarcharAsString legacy.codingErrorAction
     legacy.consecutiveStringLiterals.enabled legacy.exponentLiteralAsDecimal.enabled legacy.groupingIdWithAppendedUserGroupBy
     legacy.integerGroupingId legacy.interval.enabled legacy.javaCharsets legacy.negativeIndexInArrayInsert
     legacy.percentileDiscCalculation legacy.raiseErrorWithoutErrorClass
     legacy.scalarSubqueryAllowGroupByNonEqualityCorrelatedPredicate legacy.scalarSubqueryCountBugBehavior
     legacy.statisticalAggregate`,
  ),
  ...fixed('CORRECTED', 'legacy.ctePrecedencePolicy legacy.timeParserPolicy'),
  ...fixed('_corrupt_record', 'columnNameOfCorruptRecord'),
  ...fixed('ANSI', 'storeAssignmentPolicy'),
  ...fixed('TIMESTAMP_LTZ', 'timestampType'),

  ...removed(
    'Use `spark.memory.fraction` and `spark.memory.storageFraction`.',
    'storage.memoryFraction shuffle.memoryFraction storage.unrollFraction memory.useLegacyMode',
  ),
  ...removed('Use `spark.network.timeout`.', 'core.connection.ack.wait.timeout'),
  ...removed('Nothing replaces it: a map task always writes one file.', 'shuffle.consolidateFiles'),
  ...removed('Use `spark.rpc.message.maxSize`.', 'akka.frameSize'),
  ...removed('Nothing replaces it: Tungsten is always on.', 'sql.tungsten.enabled'),
]);
