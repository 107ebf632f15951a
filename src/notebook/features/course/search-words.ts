// The words that people search with, which are seldom those of a lesson's text.

/** They say nothing about which lesson is meant. The last are the parts of a Java class's name. */
export const STOP_WORDS = new Set(
  `a about after all always an and any are as at be because been being best better between but by can cannot cant could
   did difference do does doesnt dont fix for from get gets getting got has have help how i if im in
   into is isnt issue it its ive just me mean means my need of on or please problem really should so solve some still
   than that the their them then there these they this to too use used using versus very vs want was way we what whats
   when where which while why will with would you your
   against spark pyspark apache org java lang io util exception error
   的 了 吗 呢 吧 是 在 和 与 或 把 被 我 你 它 这 那 有 很 太 就 都 也 还 要 会 用 该 个 一直 总是 特别 非常 可以 应该 使用 什么 怎么
   办 怎么办 怎样 如何 为什么 为何 哪个 区别 问题 解决 处理 原因 办法 报错 异常 错误`.split(/\s+/),
);

/** Each word stands for the first of its list, in a query and in a lesson. Endings do not matter. */
export const SYNONYMS: readonly (readonly string[])[] = [
  ['slow', 'slower', 'slowest', 'slowly', 'forever', 'ages', 'sluggish', 'longer', 'crawls'],
  ['hang', 'stuck', 'stall', 'hung', 'freeze', 'frozen'],
  ['skew', 'skewness', 'uneven', 'unevenly', 'unbalanced', 'imbalance', 'imbalanced', 'lopsided', 'hotspot'],
  ['die', 'dies', 'died', 'dying', 'dead', 'crash'],
  ['small', 'tiny', 'little'],
  ['large', 'big', 'huge', 'giant', 'massive', 'bigger', 'larger'],
  ['many', 'thousands', 'millions', 'lots'],
  ['one', 'single', '1'],
  ['memory', 'ram', 'mem'],
  ['core', 'cpu', 'vcore'],
  ['database', 'db'],
  ['duplicate', 'twice', 'double'],
  ['serialize', 'serialise', 'serialisation'],
  ['serializable', 'serialisable'],
  ['optimizer', 'optimiser'],
  ['write', 'written', 'wrote'],
];

/** What people type in Chinese beside the glossary's terms, in the glossary's form. */
export const EVERYDAY_CHINESE = {
  slow: '慢 | 很慢 | 太慢 | 变慢 | 缓慢 | 越来越慢',
  hang: '卡 | 卡住 | 卡在 | 卡死 | 跑不完 | 跑不动',
  skew: '不均匀 | 不均衡 | 不均',
  die: '挂 | 挂掉 | 挂了 | 崩溃 | 死掉',
  lost: '丢失 | 失联',
  killed: '杀掉 | 被杀 | 杀死',
  failed: '失败',
  timeout: '超时',
  idle: '空闲 | 闲置 | 闲着',
  wait: '等待 | 排队',
  grows: '增长 | 上涨',
  small: '很小 | 太小',
  large: '很大 | 太大 | 过大',
  'too many': '太多 | 过多',
  'how many': '多少',
  number: '数量 | 个数',
  one: '单个',
  last: '最后一个 | 最后',
  duplicate: '重复',
  task: '任务',
  stage: '阶段',
  file: '文件',
  read: '读 | 读取',
  write: '写 | 写入 | 写出',
  output: '输出',
  merge: '合并',
  group: '分组',
  count: '计数',
  counter: '计数器',
  batch: '批量',
  resources: '资源',
  leak: '泄漏 | 泄露',
  'getting started': '入门',
  challenge: '挑战',
};

/** By lesson, the questions, symptoms and error messages that it answers, with semicolons between. */
export const WORDINGS: Readonly<Partial<Record<string, string>>> = {
  'jobs-stages-tasks': `job vs stage vs task; what is a shuffle; narrow vs wide transformation; dependency; DAG; stage boundary;
    how Spark works; basics for a beginner; getting started; introduction; what is a partition`,
  'reading-plans': `EXPLAIN; read a query plan; physical plan; logical plan; execution plan; Exchange; Catalyst; WholeStageCodegen`,
  'dataframes-sql-rdds': `RDD vs DataFrame; DataFrame vs SQL; is SQL faster than the DataFrame API; RDD is slow; df.rdd`,
  'sessions-with-rdds': `RDD API; sessionization; RDD example; transformations and actions`,
  parallelism: `how many partitions; number of partitions; spark.sql.shuffle.partitions; shuffle partitions; spark.default.parallelism;
    only one core is used; only one executor is working; idle executors; low CPU usage; cluster underutilized;
    more executors do not make it faster; too few tasks`,
  'sizing-a-cluster': `how many executors; number of executors; num-executors; executor-cores; cores per executor; executor size; fat vs thin executors;
    spark-submit resources; dynamic allocation; Initial job has not accepted any resources; cluster size`,
  persistence: `cache vs persist; cache; when to cache; storage level; MEMORY_ONLY vs MEMORY_AND_DISK; unpersist; DISK_ONLY;
    DataFrame is recomputed; computed twice; reuse a result; caching makes it slower; cache not working`,
  'memory-fractions': `spark.memory.fraction; spark.memory.storageFraction; storage vs execution memory; unified memory;
    spill to disk; shuffle spill; cache evicted; Not enough space to cache; memory management; off-heap`,
  'memory-from-workload': `how much memory does an executor need; spark.executor.memory; calculate executor memory;
    estimate memory; increase executor memory; heap size`,
  'broadcast-variables': `broadcast variable; sc.broadcast; task of very large size; Broadcasting large task binary;
    large closure; share a lookup table or dictionary; read-only shared variable`,
  serialization: `Kryo vs Java serialization; KryoSerializer; Kryo buffer overflow; Class is not registered; fastutil;
    cached data is too large; object overhead; compression; MEMORY_ONLY_SER`,
  'locality-wait': `data locality; spark.locality.wait; PROCESS_LOCAL NODE_LOCAL RACK_LOCAL; delay scheduling;
    all tasks run on one executor; scheduler delay`,
  'reduce-by-key': `groupByKey vs reduceByKey; aggregateByKey; combineByKey; map-side combine; combiner; reduce the shuffle size;
    shuffle write is large; groupByKey is slow`,
  'map-partitions': `map vs mapPartitions; expensive initialization for each row; load a model once per partition`,
  'foreach-partition': `foreach vs foreachPartition; JDBC write is slow; too many connections; connection pool; batch insert;
    write to a database; MySQL or Postgres`,
  'coalesce-and-repartition': `repartition vs coalesce; coalesce; repartition; reduce the number of partitions; increase partitions; coalesce(1) is slow;
    empty partitions after a filter; write one output file`,
  'shuffle-writers': `hash shuffle vs sort shuffle; bypassMergeThreshold; Tungsten; shuffle manager; consolidateFiles;
    Too many open files; shuffle files; shuffle internals`,
  'shuffle-buffers': `spark.shuffle.file.buffer; spark.reducer.maxSizeInFlight; shuffle read is slow; fetch wait time;
    shuffle tuning; shuffle read blocked time`,
  'small-files-in': `small files problem; reading many small files is slow; too many tasks; maxPartitionBytes; openCostInBytes;
    listing files is slow; input split size`,
  'small-files-out': `too many output files; writes many small files; partitionBy makes many files; compaction; merge small files;
    maxRecordsPerFile; output file size; 200 part files`,
  'pushdown-and-pruning': `predicate pushdown; filter pushdown; partition pruning; column pruning; full table scan; reads the whole table;
    filter is not pushed down; SELECT * is slow; Parquet filter; PushedFilters`,
  'statistics-and-cbo': `CBO; cost-based optimizer; ANALYZE TABLE; join order; join reorder; wrong size estimate; table statistics`,
  'join-strategies': `sort merge join vs broadcast hash join; shuffled hash join; join hints; join types; SortMergeJoin;
    BroadcastNestedLoopJoin; cartesian product; cross join; join is slow; speed up a join; optimize a join`,
  'bucketed-join': `bucketing; bucketBy; bucketing vs partitioning; join without a shuffle; avoid a shuffle; CLUSTERED BY;
    join two large tables`,
  'aqe-coalescing': `AQE; adaptive query execution; why 200 partitions; 200 tasks; too many small tasks; empty tasks;
    advisoryPartitionSizeInBytes; coalescePartitions`,
  'aqe-switching-joins': `AQE changes the join at runtime; plan changed while running; sort merge became broadcast; local shuffle reader`,
  'dynamic-partition-pruning': `DPP; star schema; fact and dimension table; join reads all partitions`,
  'udfs-and-windows': `user-defined aggregate; deterministic UDF; window function is slow; row_number;
    top N per group; No Partition Defined for Window operation`,
  'python-udf-cost': `UDF is slow; Python UDF; pandas UDF; UDF vs built-in function; BatchEvalPython; ArrowEvalPython; Python worker`,
  'finding-skew': `data skew; skew; skewed partition sizes; one reducer gets all the data; one task takes forever; last task never finishes; stuck at 199/200; job hangs at 99%; straggler;
    one task is slow; long tail; one partition is large; find the hot key; detect skew; one executor does all the work;
    stage hangs on the last task; job is slow; Spark UI max vs median`,
  'aggregate-at-source': `pre-aggregate; aggregate upstream in Hive ETL; summary table; rollup table`,
  'filter-hot-keys': `drop hot keys; remove bots or outliers; null keys; skew from null values; default or empty key`,
  'more-reducers': `more shuffle partitions for skew; increasing partitions does not help; hash collision; reduce-side parallelism`,
  'two-phase-aggregation': `GROUP BY is slow; groupBy skew; skewed aggregation; salted aggregation; two-stage aggregation;
    local and global aggregation; count distinct is slow; random prefix; GROUP BY hangs`,
  'map-side-join': `broadcast join; join a large table with a small table; autoBroadcastJoinThreshold; BROADCAST hint; map join;
    broadcast timeout; Not enough memory to build and broadcast the table; lookup join`,
  'sample-split-union': `isolate hot keys in a join; split a skewed join; join the hot keys separately; a few hot keys`,
  'salt-and-expand': `salting; salt a join key; salted join; key salting; random suffix; replicate or explode the other side`,
  'custom-partitioner': `custom partitioner; HashPartitioner vs RangePartitioner; partitionBy on an RDD; control which partition a key goes to`,
  'aqe-skew-join': `skewed join; join hangs; join is stuck on one task; spark.sql.adaptive.skewJoin.enabled; skewedPartitionFactor;
    AQE does not split the skew; skew hint`,
  'which-skew-fix': `handle data skew; fix skew; salting vs broadcast vs AQE; deal with a hot key; choose a skew technique`,
  'reducer-out-of-memory': `OOM; out of memory; OutOfMemoryError; java.lang.OutOfMemoryError: Java heap space; Java heap space; executor OOM;
    executor runs out of memory; SparkOutOfMemoryError: Unable to acquire bytes of memory; OOM in a shuffle or join;
    collect_list OOM; not enough memory; Requested array size exceeds VM limit`,
  'lost-executor': `FetchFailedException; MetadataFetchFailedException: Missing an output location for shuffle; ExecutorLostFailure;
    executor lost; executor dies; heartbeat timed out; shuffle file not found; Connection reset by peer; stage retry;
    task failed 4 times; Job aborted due to stage failure; spot instance; fault tolerance; external shuffle service`,
  speculation: `speculative execution; spark.speculation; slow node; bad machine; straggler; duplicate tasks; TaskKilled: another attempt succeeded`,
  'task-not-serializable': `NotSerializableException; Task not serializable; serialization failed; object not serializable; PicklingError; cannot pickle;
    Could not serialize object; closure; transient; NullPointerException; returning null`,
  accumulators: `accumulator is zero; accumulator counts twice; wrong count; counter is too high; lazy evaluation; nothing happens until an action`,
  'cache-and-checkpoint': `checkpoint vs cache; checkpoint vs persist; localCheckpoint; truncate lineage; long lineage; iterative loop gets slower; cached data is lost`,
  queues: `FAIR vs FIFO scheduler; scheduler pool; YARN queue; job waits for another; concurrent jobs; stuck in ACCEPTED; share a cluster`,
  'a-thousand-ors': `StackOverflowError; stack overflow; many OR conditions; long IN list; generated SQL; Xss; query planning is slow`,
  'stream-leak': `streaming state grows; streaming memory leak; watermark; state store; structured streaming OOM; batches get slower;
    updateStateByKey; stateful stream`,
  'jvm-and-yarn': `Container killed by YARN for exceeding memory limits; running beyond physical memory limits; memoryOverhead;
    exit code 137; exit code 143; OOMKilled pod on Kubernetes; container killed on request; client vs cluster mode;
    PermGen; Metaspace; Direct buffer memory; Python worker memory`,
  'heap-generations': `GC; garbage collection; GC time is high; long GC pauses; full GC; GC overhead limit exceeded; GC tuning; G1GC;
    young and old generation; Eden and survivor; NewRatio`,
  'heap-leak': `memory leak; driver OOM; driver runs out of memory; driver memory grows; heap dump; jmap histogram; driver dies after hours`,
};
