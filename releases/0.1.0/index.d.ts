type Json = null | boolean | number | string | Json[] | {
  [key: string]: Json;
};
/** A place in a SQL text, counted from 1. */
interface Position {
  readonly line: number;
  readonly column: number;
}
type ErrorKind = 'syntax' | 'analysis' | 'unsupported' | 'setting' | 'parameter' | 'input' | 'storage' | 'execution' | 'cancelled';
/** An error that a user can act on. Its message stands alone, place included, and is shown without a stack. */
declare class ShufflebookError extends Error {
  readonly kind: ErrorKind;
  readonly position?: Position | undefined;
  readonly name = "ShufflebookError";
  constructor(kind: ErrorKind, message: string, position?: Position | undefined);
}
type EngineEvent = {
  readonly kind: 'query';
  readonly record: QueryRecord;
} | {
  readonly kind: 'job';
  readonly record: JobRecord;
} | {
  readonly kind: 'stage';
  readonly record: StageRecord;
} | {
  readonly kind: 'task';
  readonly record: TaskRecord;
} | {
  readonly kind: 'executor';
  readonly record: ExecutorRecord;
};
type RunStatus = 'running' | 'success' | 'failed' | 'killed';
interface QueryRecord {
  readonly queryId: number;
  readonly group?: string;
  readonly sql: string;
  /** The physical plan as EXPLAIN prints it; once the query has run, the final plan with its row counts. */
  readonly plan: string;
}
interface JobRecord {
  readonly jobId: number;
  readonly group?: string;
  readonly queryId?: number;
  readonly description: string;
  readonly pool: string;
  /** The executors wanted when it began. */
  readonly cores?: number;
  /** Those that differ from their defaults. */
  readonly settings?: Readonly<Record<string, string>>;
  readonly status: RunStatus;
  readonly startTime: number;
  readonly endTime?: number;
  readonly error?: string;
}
interface StageRecord {
  readonly stageId: number;
  /** The newest, counted from 0. */
  readonly attempt: number;
  readonly jobId: number;
  readonly name: string;
  /** The stages whose shuffles it reads. */
  readonly parentIds: readonly number[];
  readonly status: RunStatus;
  readonly taskCount: number;
  readonly startTime: number;
  readonly endTime?: number;
  /** What it wrote, once it has succeeded. */
  readonly shuffle?: ShuffleSummary;
  /** The last few RDDs that it computes and does not keep, the last first. */
  readonly uncachedRdds?: readonly string[];
}
interface ShuffleSummary {
  readonly reducers: number;
  readonly rows: number;
  readonly bytes: number;
  /** By map and then by reducer. To bound its size, a cell sums `mapStep` maps and `reducerStep` reducers. */
  readonly blockBytes: readonly (readonly number[])[];
  readonly mapStep: number;
  readonly reducerStep: number;
  /** The expressions that SQL hashed. */
  readonly keyNames?: readonly string[];
  /** The most frequent first, estimated from a sample of each map's rows. */
  readonly hotKeys: readonly KeyCount[];
}
interface KeyCount {
  /** Each part of the key as JSON, with times in UTC. */
  readonly key: string;
  readonly rows: number;
}
/** One attempt at one partition. */
interface TaskRecord {
  readonly taskId: number;
  readonly jobId: number;
  readonly stageId: number;
  readonly partitionId: number;
  readonly attempt: number;
  readonly executorId: number;
  readonly status: RunStatus;
  readonly locality: 'PROCESS_LOCAL' | 'NODE_LOCAL' | 'ANY';
  readonly stageAttempt: number;
  /** A copy of an attempt that was slow. */
  readonly speculative: boolean;
  /** The milliseconds at its start that it spent waiting because of a fault setting. While it runs, its stall. */
  readonly injectedDelay?: number;
  readonly fetchRetries?: number;
  readonly startTime: number;
  readonly endTime?: number;
  readonly error?: string;
  readonly metrics: TaskMetrics;
  readonly shuffleWriter?: string;
}
interface TaskMetrics {
  readonly inputRows: number;
  readonly inputBytes: number;
  readonly outputRows: number;
  readonly shuffleReadRows: number;
  readonly shuffleReadBytes: number;
  /** Of the rows read, those that another executor wrote. */
  readonly shuffleRemoteRows: number;
  /** Of the rows read, those that the task found in a SharedArrayBuffer. */
  readonly shuffleSharedRows: number;
  readonly shuffleWriteRows: number;
  readonly shuffleWriteBytes: number;
  readonly spillBytes: number;
  /** The buffers and files that it made for its shuffle output. */
  readonly blocksWritten: number;
  readonly recordsSorted: number;
  readonly bufferFlushes: number;
  readonly fetchRounds: number;
  /** Cached blocks and broadcasts that it put out of memory. */
  readonly evictions: number;
  /** Partitions of a cache that it computed, for the first time or again. */
  readonly partitionsComputed: number;
  /** Table files and cached partitions that it read from disk. */
  readonly partitionLoads: number;
  /** 0 if the task did all its work on Arrow columns. */
  readonly duckdbStatements: number;
  readonly peakFetchedBytes: number;
  readonly peakExecutionMemory: number;
  /** The size of its executor's WebAssembly heap when it ended. */
  readonly heapBytes: number;
  /** The functions that came with the task, and the values that they were given. */
  readonly closureBytes: number;
  /** The broadcast variables that the task had to fetch, being the first on its executor to need them. */
  readonly broadcastBytes: number;
}
interface ExecutorRecord {
  readonly executorId: number;
  readonly status: 'starting' | 'alive' | 'dead';
  readonly addTime: number;
  readonly removeTime?: number;
  readonly removeReason?: string;
}
declare const STORAGE_LEVELS: readonly ["NONE", "DISK_ONLY", "DISK_ONLY_2", "DISK_ONLY_3", "MEMORY_ONLY", "MEMORY_ONLY_2", "MEMORY_ONLY_SER", "MEMORY_ONLY_SER_2", "MEMORY_AND_DISK", "MEMORY_AND_DISK_2", "MEMORY_AND_DISK_SER", "MEMORY_AND_DISK_SER_2", "OFF_HEAP"];
/** Where and how cached partitions are kept, by Spark's names. */
type StorageLevel = (typeof STORAGE_LEVELS)[number];
interface ContextOptions {
  /** Tags the context's jobs in the event log. */
  readonly group?: string;
}
/**
 * The variables that a function uses, by name: plain data, other functions, broadcasts and accumulators.
 * A function is sent as text, so it can reach nothing else around it.
 */
type Given = Readonly<Record<string, unknown>>;
interface SparkContext {
  parallelize<T>(records: Iterable<T>, partitions?: number): Rdd<T>;
  /** A query's rows, as objects with a field for each column. They stay on the executors. */
  sql<Row = Record<string, unknown>>(query: string): Rdd<Row>;
  /** The records that `checkpoint(name)` stored, here or before a reload. */
  checkpointFile<T>(name: string): Rdd<T>;
  /** A value that goes to each executor once, and not with each task. */
  broadcast<T>(value: T): Broadcast<T>;
  /** A sum of numbers, or a value of your own kind. */
  accumulator(): Accumulator<number, number>;
  accumulator<In, Value>(rule: AccumulatorRule<In, Value>, given?: Given): Accumulator<In, Value>;
  /** Places each key in the partition that `place` returns, from 0. */
  partitioner<K>(partitions: number, place: (key: K, partitions: number) => number, given?: Given): Partitioner<K>;
  /** Lets the compact serializer leave out the field names of objects with these fields, in this order. */
  registerShapes(...shapes: readonly (readonly string[])[]): void;
  /** Rejects the running actions and ends their tasks. The context stays usable. */
  cancelAllJobs(): Promise<void>;
  /** Also frees the context's shuffles, caches and broadcasts. */
  stop(): Promise<void>;
}
interface Broadcast<T> {
  readonly value: T;
}
interface AccumulatorRule<In, Value> {
  readonly zero: Value;
  readonly add: (total: Value, input: In) => Value;
  readonly merge: (a: Value, b: Value) => Value;
}
interface Accumulator<In, Value> {
  /** Only in a task. */
  add(input: In): void;
  /** Only outside tasks: the total after the last action that succeeded. */
  readonly value: Value;
}
interface Partitioner<K> {
  readonly partitions: number;
  /** Only a type, which keeps a partitioner to its kind of key. */
  readonly key?: (key: K) => void;
}
/** A number of hash partitions, or a partitioner. */
type Partitioning<K> = number | Partitioner<K>;
type PairRdd<K, V> = Rdd<readonly [K, V]>;
interface Rdd<T> {
  map<const U>(f: (record: T) => U | Promise<U>, given?: Given): Rdd<U>;
  flatMap<const U>(f: (record: T) => Iterable<U> | Promise<Iterable<U>>, given?: Given): Rdd<U>;
  filter(f: (record: T) => unknown, given?: Given): Rdd<T>;
  mapPartitions<const U>(f: (records: T[], partition: number) => Iterable<U> | AsyncIterable<U> | Promise<Iterable<U>>, given?: Given): Rdd<U>;
  sample(withReplacement: boolean, fraction: number, seed?: number): Rdd<T>;
  union(other: Rdd<T>): Rdd<T>;
  distinct(partitions?: number): Rdd<T>;
  /** Merges neighbouring partitions, without a shuffle. */
  coalesce(partitions: number): Rdd<T>;
  repartition(partitions: number): Rdd<T>;
  keys<K, V>(this: PairRdd<K, V>): Rdd<K>;
  values<K, V>(this: PairRdd<K, V>): Rdd<V>;
  /** Unlike `map`, it keeps the partitioner. */
  mapValues<K, V, U>(this: PairRdd<K, V>, f: (value: V) => U | Promise<U>, given?: Given): PairRdd<K, U>;
  flatMapValues<K, V, U>(this: PairRdd<K, V>, f: (value: V) => Iterable<U>, given?: Given): PairRdd<K, U>;
  partitionBy<K, V>(this: PairRdd<K, V>, by: Partitioning<K>): PairRdd<K, V>;
  groupByKey<K, V>(this: PairRdd<K, V>, by?: Partitioning<K>): PairRdd<K, V[]>;
  reduceByKey<K, V>(this: PairRdd<K, V>, f: (a: Widened<V>, b: Widened<V>) => Widened<V>, by?: Partitioning<K>, given?: Given): PairRdd<K, Widened<V>>;
  aggregateByKey<K, V, U>(this: PairRdd<K, V>, zero: U, add: (total: U, value: V) => U, merge: (a: U, b: U) => U, by?: Partitioning<K>, given?: Given): PairRdd<K, U>;
  cogroup<K, V, W>(this: PairRdd<K, V>, other: PairRdd<K, W>, by?: Partitioning<K>): PairRdd<K, [V[], W[]]>;
  join<K, V, W>(this: PairRdd<K, V>, other: PairRdd<K, W>, by?: Partitioning<K>): PairRdd<K, [V, W]>;
  leftOuterJoin<K, V, W>(this: PairRdd<K, V>, other: PairRdd<K, W>, by?: Partitioning<K>): PairRdd<K, [V, W | null]>;
  /** An array key sorts part by part, and `ascending` may give each part a direction. */
  sortByKey<K, V>(this: PairRdd<K, V>, ascending?: boolean | readonly boolean[], partitions?: number): PairRdd<K, V>;
  collect(): Promise<T[]>;
  count(): Promise<number>;
  take(count: number): Promise<T[]>;
  reduce(f: (a: Widened<T>, b: Widened<T>) => Widened<T>, given?: Given): Promise<Widened<T>>;
  countByKey<K, V>(this: PairRdd<K, V>): Promise<Map<K, number>>;
  foreach(f: (record: T) => unknown, given?: Given): Promise<void>;
  foreachPartition(f: (records: T[], partition: number) => unknown, given?: Given): Promise<void>;
  /** Computes the records now, for SQL to read. `columns` is like `word STRING, n INT`. */
  createOrReplaceTempView(name: string, columns: string): Promise<void>;
  /** Keeps each partition once an action has computed it. */
  persist(level?: StorageLevel): this;
  cache(): this;
  unpersist(): Promise<void>;
  /** Has the next action store the records and cut the lineage. */
  checkpoint(name?: string): this;
  getNumPartitions(): Promise<number>;
  toDebugString(): Promise<string>;
}
/** `map` infers `[word, 1]` as a pair with the literal 1, and sums of those are any number. */
type Widened<T> = T extends number ? number : T extends string ? string : T extends bigint ? bigint : T extends boolean ? boolean : T extends readonly unknown[] | Record<string, unknown> ? { [K in keyof T]: Widened<T[K]> } : T;
/** How far a stream has read. */
interface StreamPosition {
  /** The lines read so far, which is also the `seq` of the last. */
  readonly lines: number;
  /** A server's own name for this place. Only the server knows what it means. */
  readonly offset: string | null;
}
/** A place where a server did not resume, so that events may be missing or repeated. */
interface StreamGap {
  readonly afterLine: number;
  /** When the first events after it arrived, in milliseconds since 1970. */
  readonly time: number;
  /** What is missing, if the server said. */
  readonly reason?: string;
}
interface SkippedLine {
  readonly line: number;
  readonly text: string;
  readonly reason: string;
}
interface BatchProgress {
  readonly batchId: number;
  readonly startTime: number;
  readonly lines: number;
  /** Lines a second that reached the source since the batch before. */
  readonly inputRate: number;
  /** From taking the lines until their state is written, ready for the commit. */
  readonly processingMs: number;
  /** The lines that were left waiting. */
  readonly backlog: number;
}
/** What a stream has committed. */
interface StreamProgress {
  readonly position: StreamPosition;
  /** The newest batches, oldest first. */
  readonly batches: readonly BatchProgress[];
  readonly skipped: {
    readonly count: number;
    readonly latest: readonly SkippedLine[];
  };
  readonly gaps: {
    readonly count: number;
    readonly latest: readonly StreamGap[];
  };
  /** Goes up whenever the window slides, which is when a dashboard should read the tables again. */
  readonly slides: number;
}
/** `interrupted` was running when its tab closed, and waits to be started. `elsewhere` is another tab's. */
type StreamState = 'running' | 'paused' | 'stopped' | 'finished' | 'failed' | 'interrupted' | 'elsewhere';
type InputTable = 'user_visit_action' | 'user_info' | 'product_info' | 'city_info' | 'ad_log';
interface RunOptions {
  /** Aborting stops the work within a second, and the call rejects with a `cancelled` error. */
  readonly signal?: AbortSignal;
  /** Tags the call's jobs in the event log. */
  readonly group?: string;
}
interface InputFile {
  readonly name: string;
  /** The bytes; in Node, the path of a file or a folder will do. */
  readonly content: Blob | {
    readonly path: string;
  };
  /** An input table's name, or any other for a plain table. Detected when absent. */
  readonly table?: string;
  /** In place of what would be detected. If absent, those remembered for files of this shape apply. */
  readonly corrections?: Corrections;
}
type FileKind = 'text' | 'json' | 'parquet' | 'arrow' | 'xlsx' | 'access-log';
type Encoding = 'utf-8' | 'utf-16le' | 'utf-16be' | 'gb18030' | 'windows-1252';
type DateOrder = 'day-first' | 'month-first';
/** What an event becomes. A `step` is only a step of its session; an ad log has `click` and `impression`. */
type EventKind = 'click' | 'order' | 'pay' | 'step' | 'impression';
interface Corrections {
  readonly encoding?: Encoding;
  /** One ASCII character. */
  readonly separator?: string;
  /** The line or row that names the columns, from 1, or 0 if none does. */
  readonly headerLine?: number;
  readonly sheet?: string;
  /** For times that name no zone. By default `spark.sql.session.timeZone`. */
  readonly timeZone?: string;
  /** For dates such as 01/02/2024. */
  readonly dateOrder?: DateOrder;
  /** For a plain table's numbers, such as 1,234. */
  readonly decimalMark?: '.' | ',';
  /** For each field, a column's name or its number from 1, or null for none. Other fields are detected. */
  readonly mapping?: Readonly<Record<string, string | null>>;
  /** By the event as the file spells it. */
  readonly events?: Readonly<Record<string, EventKind>>;
  /** Keeps an access log's requests for styles, scripts, images and fonts. */
  readonly keepAssets?: boolean;
}
interface ImportOptions extends RunOptions {
  /** What happens to a stored table of the same name. By default it is replaced. */
  readonly mode?: 'replace' | 'append';
  /** Keeps each file's `table` and `corrections` for later files of its shape, in place of any kept before. */
  readonly remember?: boolean;
  /** Hears that the log may be too large, before it is read. In Node only: a page has this from the preview. */
  readonly onWarning?: (warning: string) => void;
}
/** How one file would be read. An archive or a folder has one for each file in it. */
interface FilePreview {
  /** The position, among the files asked about, of the one that this is or is in. */
  readonly input: number;
  readonly name: string;
  readonly bytes: number;
  readonly kind: FileKind;
  /** Absent, like `layout`, while there is a question about it. */
  readonly table?: string;
  /** Such as "REES46". */
  readonly layout?: string;
  /** What is in effect. A choice that does not apply to the file is absent. */
  readonly choices: Corrections;
  /** The corrections that were remembered for this shape, and are among the choices. */
  readonly remembered?: Corrections;
  readonly sheets: string[];
  /** The file's columns (`_c0`, `_c1`... without a header) and its first rows. */
  readonly columns: string[];
  readonly rows: (string | null)[][];
  /** The keys that `mapping` takes for this table. */
  readonly fields: string[];
  /** Importing fails on these, unless the rest of the file answers them. */
  readonly questions: Question[];
  readonly warnings: string[];
}
interface Question {
  /** What would answer it. Nothing answers `file`: it cannot be read. */
  readonly about: 'file' | 'table' | keyof Corrections;
  readonly message: string;
}
interface FileReport {
  readonly name: string;
  readonly table: string;
  readonly rows: number;
  readonly linesSetAside: number;
  /** Up to 10,000, each cut to 1,000 characters. */
  readonly setAside: {
    readonly line: number;
    readonly cause: string;
    readonly text: string;
  }[];
}
interface LogReport {
  readonly table: string;
  /** In the session time zone; null without rows. */
  readonly firstTime: string | null;
  readonly lastTime: string | null;
  /** Absent for the ad log. */
  readonly sessions?: number;
  /** Rows of the imported files that repeat an earlier one. They are kept. */
  readonly duplicates: number;
}
interface AnalysisSupport {
  readonly module: 'sessions' | 'page-flow' | 'hot-products' | 'ads';
  readonly supported: boolean;
  /** What the data lacks for it, or for a part of it. */
  readonly note?: string;
}
interface ImportReport {
  readonly tables: {
    readonly name: string;
    readonly files: string[];
    readonly rows: number;
  }[];
  readonly files: FileReport[];
  /** For each log that was imported, about the whole table as it now is. */
  readonly logs: LogReport[];
  readonly analyses: AnalysisSupport[];
  readonly warnings: string[];
}
interface TableSummary {
  readonly name: string;
  readonly columns: {
    readonly name: string;
    readonly type: string;
  }[];
  readonly rows: number;
  readonly bytes: number;
  /** Changes whenever the table's rows do. */
  readonly version: string;
  readonly origin: 'generated' | 'imported' | 'derived' | 'result' | 'sql';
  /** The names of the files it was imported from. */
  readonly files: string[];
}
interface MysqlOptions extends RunOptions {
  /** The task_id that the rows get in MySQL. By default the task's own. */
  readonly asTaskId?: number;
}
/** A stored table, or SQL whose last statement gives the rows. The statements before it are not run. */
type ExportSource = {
  readonly table: string;
} | {
  readonly query: string;
};
type ExportFormat = 'csv' | 'parquet';
type TaskQueue = 'short' | 'long';
/** `interrupted`: the tab that had it closed before it ended. */
type TaskStatus = 'queued' | 'running' | 'finished' | 'failed' | 'cancelled' | 'interrupted';
interface SubmitOptions {
  readonly strategy?: string;
  /** Its `task_name`. By default the module's title. */
  readonly name?: string;
  /** By default `long` for a repeating task or a log of over a million rows, and otherwise `short`. */
  readonly queue?: TaskQueue;
}
interface ResultOptions {
  /** False leaves out `session_detail`, which can be as large as the log. SQL can still read it. */
  readonly detail?: boolean;
}
/** Times are milliseconds since 1970. */
interface TaskInfo {
  readonly taskId: number;
  readonly name: string;
  readonly module: ModuleName;
  readonly param: Record<string, Json>;
  readonly strategy: string;
  readonly queue: TaskQueue;
  readonly status: TaskStatus;
  readonly createTime: number;
  readonly startTime?: number;
  readonly finishTime?: number;
  /** Why it failed. */
  readonly error?: string;
  readonly scheduleId?: number;
  /** Whether it is queued or running in another tab. */
  readonly elsewhere: boolean;
}
interface ScheduleInfo {
  readonly scheduleId: number;
  readonly name: string;
  readonly module: ModuleName;
  readonly param: Record<string, Json>;
  readonly strategy: string;
  readonly queue: TaskQueue;
  readonly cron: string;
  /** The session time zone when it was made. Its times and its "yesterday" are in this zone. */
  readonly timeZone: string;
  readonly nextTime?: number;
}
type ModuleName = 'sessions' | 'page-flow' | 'hot-products' | 'ads';
interface StrategyInfo {
  readonly name: string;
  readonly summary: string;
}
interface TaskOptions extends RunOptions, SubmitOptions, ResultOptions {}
interface TaskResult {
  readonly taskId: number;
  readonly module: ModuleName;
  readonly param: Record<string, Json>;
  readonly strategy: string;
  readonly tables: Record<string, Record<string, Json>[]>;
  /** Each table's columns in order, which its rows cannot show: it may have none, and a key like `60` sorts first. */
  readonly columns: Record<string, string[]>;
  readonly warnings: string[];
  /** The `version` of each input table that it read. A table that has changed since makes the result stale. */
  readonly inputVersions: Record<string, string>;
  /** The final state of its jobs, stages and tasks. */
  readonly events: EngineEvent[];
}
interface SparkTaskRequest {
  readonly module: ModuleName;
  readonly param?: Record<string, Json>;
  readonly strategy?: string;
}
interface SparkCell {
  /** Names the folder of its last statement's rows, in letters, digits, `_` and `-`. Absent to write none. */
  readonly name?: string;
  /** Whether later cells read those rows as a view of that name. */
  readonly isView?: boolean;
  readonly sql: string;
}
interface SparkCellsRequest {
  readonly cells: readonly SparkCell[];
  /** The stored tables that they read. Other names are passed over. */
  readonly tables: readonly string[];
}
type SparkJobRequest = SparkTaskRequest | SparkCellsRequest;
interface SparkJob {
  /** The text of job.py. */
  readonly script: string;
  /** Tables that have no files which Spark can read. The job expects each beside it, as `<table>.parquet`. */
  readonly copies: string[];
  /** The flags by which the job takes each table's files, with the paths that it reads without them. */
  readonly inputs: {
    readonly flag: string;
    readonly paths: string[];
  }[];
  /** What was left out, or will differ. */
  readonly notes: string[];
}
type StreamSource = {
  readonly kind: 'generator'; /** Events a second. 1,000 unless given. */
  readonly rate?: number; /** Users who do nothing but click one ad. 3 unless given. */
  readonly bots?: number; /** The share of other users' events that are impressions, from 0 to 1. 0.9 unless given. */
  readonly impressions?: number;
  readonly seed?: number; /** The first event's time, in milliseconds since 1970. Now, unless given. */
  readonly startTime?: number; /** It ends after this many events. */
  readonly events?: number;
} | {
  readonly kind: 'file';
  readonly name: string;
  readonly content: Blob; /** Lines a second. 1,000 unless given. */
  readonly rate?: number;
} | {
  readonly kind: 'websocket';
  readonly url: string; /** The type of user and ad ids, which cannot be learnt from lines yet to come. BIGINT unless given. */
  readonly ids?: 'BIGINT' | 'STRING';
} | {
  /** Through the bridge of `shufflebook serve --kafka`, in a page that it serves. */readonly kind: 'kafka';
  readonly topic: string;
  readonly ids?: 'BIGINT' | 'STRING';
};
type StreamCommand = {
  readonly action: 'create';
  readonly source: StreamSource;
  readonly blacklistThreshold?: number;
  readonly strategy?: string;
} | {
  readonly action: 'start';
  readonly strategy?: string;
} | {
  readonly action: 'pause' | 'stop' | 'reset';
} | {
  readonly action: 'lift';
  readonly userId: string | number;
};
interface StreamStatus extends StreamProgress {
  readonly state: StreamState;
  /** Why it failed, or why its source is not delivering. */
  readonly problem?: string;
  readonly source: {
    readonly kind: StreamSource['kind'];
    readonly description: string;
  };
  readonly blacklistThreshold: number;
  readonly strategy: string;
  /** Tells this stream from one made after a reset. */
  readonly createTime: number;
}
interface GeneratorSettings {
  /** Exactly this many rows of user_visit_action. The other tables grow with it. */
  readonly actions: number;
  readonly seed?: number;
  /** The share of actions, from 0 to 1, that goes to hot users, products and cities and a bot session. */
  readonly skew?: number;
}
interface CompareOptions extends RunOptions {
  /** Called before each run of a variant. */
  readonly onProgress?: (progress: CompareProgress) => void;
}
interface CompareProgress {
  /** What is about to happen, such as "baseline: run 2 of 3". */
  readonly label: string;
  /** The job group of that run. */
  readonly group: string;
  /** The share of all runs that has ended, from 0 to 1. */
  readonly share: number;
  readonly finished: readonly VariantResult[];
}
interface Comparison {
  readonly variants: readonly VariantResult[];
  /** One computed sentence. */
  readonly verdict: string;
  /** Whether exactly the variants that were marked to fail did. */
  readonly asExpected: boolean;
  /** With goals: whether the last variant met them all, and gave the same result as an earlier one. */
  readonly passed?: boolean;
}
/** All but the times are of the variant's median run, or of the run that failed. */
interface VariantResult {
  readonly name: string;
  /** The median of `times`. Null if it failed. */
  readonly ms: number | null;
  /** Milliseconds of each timed run, in order. */
  readonly times: readonly number[];
  /** Against the first variant that has a result. Null if this one has none. */
  readonly sameResult: boolean | null;
  /** How the result differs, if it does. */
  readonly difference?: string;
  readonly resultRows: number | null;
  readonly expectedToFail: boolean;
  /** Its position is in the compare cell's text. */
  readonly error?: {
    readonly message: string;
    readonly position?: Position;
  };
  readonly shuffleRows: number;
  readonly shuffleBytes: number;
  readonly spillBytes: number;
  /** Of the stage with the task that read the most shuffled rows, or if nothing was shuffled, input rows. */
  readonly busiestStage?: StageBalance;
  /** What its code reported, and then the columns of `--- figures`. */
  readonly figures: Readonly<Record<string, Figure>>;
  readonly goals: readonly Goal[];
  /** The first rows of its result. A module's variant has none. */
  readonly preview?: Preview;
  /** Its rows of `system.tasks`. */
  readonly tasks: readonly Record<string, Json>[];
  readonly events: readonly EngineEvent[];
  readonly warnings: readonly string[];
}
type Figure = number | string | boolean | null;
interface Goal {
  readonly label: string;
  readonly met: boolean;
}
interface Preview {
  /** Empty where JavaScript's values have no names. */
  readonly columns: readonly string[];
  readonly rows: readonly (readonly Json[])[];
}
interface StageBalance {
  readonly stageId: number;
  readonly name: string;
  readonly reads: 'shuffle' | 'input';
  /** The rows that each task read, by partition. */
  readonly rows: readonly number[];
  readonly largestRows: number;
  readonly medianRows: number;
  readonly longestMs: number;
  readonly medianMs: number;
}
/** Calls reject with a `ShufflebookError` for anything a user can mend, and leave the engine usable. */
interface Shufflebook {
  /** Runs one or more statements and gives the last one's result. */
  sql(text: string, options?: SqlOptions): Promise<SqlResult>;
  /** Some rows of a query's result. The driver keeps the newest results, so further pages run nothing. */
  resultPage(query: string, options: PageOptions): Promise<ResultPage>;
  /** Defines a function for SQL. It runs on the executors, from its source. `returns` is a Spark type. */
  registerFunction(name: string, code: UserCode, returns: string, options?: FunctionOptions): Promise<void>;
  /** The same for an aggregate function. */
  registerAggregate(name: string, aggregator: Aggregator, returns: string): Promise<void>;
  /** How `importFiles` would read these files, going by their first records. */
  previewFiles(files: readonly InputFile[], options?: RunOptions): Promise<FilePreview[]>;
  /** A context for RDDs, on the same executors, settings and tables. Stop it to free what it holds. */
  sparkContext(options?: ContextOptions): Promise<SparkContext>;
  /** Reads files into tables, all or nothing. */
  importFiles(files: readonly InputFile[], options?: ImportOptions): Promise<ImportReport>;
  /** Replaces every input table with generated data. */
  generate(settings: GeneratorSettings, options?: RunOptions): Promise<void>;
  /** Runs a module as a new task, and stores the task with its results. */
  run(module: ModuleName, param?: Record<string, Json>, options?: TaskOptions): Promise<TaskResult>;
  /** The module's newest finished task, if one is stored. */
  lastResult(module: ModuleName, options?: ResultOptions): Promise<TaskResult | undefined>;
  /** Queues a task without waiting for it, and gives its id. */
  submitTask(module: ModuleName, param?: Record<string, Json>, options?: SubmitOptions): Promise<number>;
  /** The tasks of every tab, oldest first. */
  tasks(): Promise<TaskInfo[]>;
  taskResult(taskId: number, options?: ResultOptions): Promise<TaskResult | undefined>;
  /** Stops a queued or running task, in whichever tab it is. */
  cancelTask(taskId: number): Promise<void>;
  /** Removes a task and its results, and stops it if it has not ended. */
  deleteTask(taskId: number): Promise<void>;
  /** Repeats a task for yesterday on a five-field cron schedule, and gives the schedule's id. */
  schedule(cron: string, module: ModuleName, param?: Record<string, Json>, options?: SubmitOptions): Promise<number>;
  schedules(): Promise<ScheduleInfo[]>;
  unschedule(scheduleId: number): Promise<void>;
  /** The Spark SQL that `run` would execute with these parameters, for reading. */
  moduleSql(module: ModuleName, param?: Record<string, Json>, strategy?: string): Promise<string>;
  /** The strategies that `run` takes for a module, the default first. */
  strategies(module: ModuleName): Promise<StrategyInfo[]>;
  /** Runs the variants of a compare cell's text one after another, and measures them. It stores nothing. */
  compare(source: string, options?: CompareOptions): Promise<Comparison>;
  /** Creates, starts, pauses, stops or resets the ad stream, or lifts a ban. Its tables are `stream_ad_*`. */
  controlStream(command: StreamCommand): Promise<void>;
  /** What the ad stream has committed, if there is one. */
  streamStatus(): Promise<StreamStatus | undefined>;
  tables(): Promise<TableSummary[]>;
  renameTable(from: string, to: string): Promise<void>;
  dropTable(name: string): Promise<void>;
  /** Small JSON documents stored beside the tables, such as a notebook's last outputs. */
  readDocument(key: string): Promise<Json | undefined>;
  writeDocument(key: string, value: Json | undefined): Promise<void>;
  /** All the rows of a table or a query, as a file. */
  exportRows(source: ExportSource, format: ExportFormat, options?: RunOptions): Promise<Blob>;
  /** A PySpark job for a task or for SQL cells. It reads the files that the tables were imported from. */
  sparkJob(request: SparkJobRequest): Promise<SparkJob>;
  /** A finished task and its result tables, as a script for MySQL or MariaDB. */
  exportMysql(taskId: number, options?: MysqlOptions): Promise<Blob>;
  /** Every table, checkpoint and document, as one file. */
  backUp(options?: RunOptions): Promise<Blob>;
  /** Replaces all that is stored with a backup's contents, all or nothing. */
  restore(backup: Blob, options?: RunOptions): Promise<void>;
  /** Hears every event from now on, in small batches. Returns a function that unsubscribes. */
  subscribe(listener: (events: readonly EngineEvent[]) => void): () => void;
  /** The logged events of one job group, or of all, with the executors' events. */
  events(group?: string): Promise<EngineEvent[]>;
  status(): Promise<EngineStatus>;
  /** Terminates an executor's worker, even in the middle of a job. Another takes its place. */
  killExecutor(executorId: number): Promise<void>;
  /** Sets the number of executors, from 1 to 32, even in the middle of a job. */
  resize(executors: number): Promise<void>;
  close(): Promise<void>;
}
interface ShufflebookOptions {
  /** Settings by their Spark names. */
  readonly conf?: Readonly<Record<string, string>>;
}
interface SqlOptions extends RunOptions {
  readonly maxRows?: number;
}
/** `maxRows` limits the rows that the driver keeps. */
interface PageOptions extends SqlOptions {
  /** Names one run of the query. A new key runs it again. */
  readonly key: string;
  readonly offset: number;
  readonly count: number;
  /** By the column at this place, from 0. */
  readonly sort?: {
    readonly column: number;
    readonly descending: boolean;
  };
}
interface ResultPage {
  readonly rows: Json[][];
  readonly total: number;
  /** Whether `maxRows` left rows out of the total. */
  readonly truncated: boolean;
}
/** A function or its source text. It cannot use the variables around it. */
type UserCode = ((...args: never[]) => unknown) | string;
/** As Spark's: `zero()`, `reduce(buffer, ...args)` and `merge(a, b)` each give a buffer, and `finish(buffer)` the result. */
type Aggregator = Readonly<Record<'zero' | 'reduce' | 'merge' | 'finish', UserCode>>;
interface FunctionOptions {
  /** False if the same arguments can give different results. */
  readonly deterministic?: boolean;
}
interface SqlResult {
  readonly columns: string[];
  /** Spark's name for each column's type. */
  readonly types: string[];
  readonly rows: Json[][];
  /** Whether `maxRows` left rows out. */
  readonly truncated: boolean;
  readonly warnings: string[];
}
interface EngineStatus {
  readonly executors: number;
  /** False without cross-origin isolation, when shuffle blocks are copied instead. */
  readonly sharedMemory: boolean;
  /** Whether tables outlive the engine. False in Node, and in a browser that refuses IndexedDB. */
  readonly lasting: boolean;
  readonly timeZone: string;
}
/** Starts an engine whose executors are worker threads. Its tables last until it is closed. */
declare function createShufflebook({
  conf
}?: ShufflebookOptions): Promise<Shufflebook>;
export { type Accumulator, type AccumulatorRule, Aggregator, type AnalysisSupport, type Broadcast, CompareOptions, CompareProgress, Comparison, type ContextOptions, type Corrections, type DateOrder, type Encoding, type EngineEvent, EngineStatus, type ErrorKind, type EventKind, type ExportFormat, type ExportSource, Figure, type FileKind, type FilePreview, type FileReport, FunctionOptions, type GeneratorSettings, Goal, type ImportOptions, type ImportReport, type InputFile, type InputTable, type Json, type LogReport, type ModuleName, type MysqlOptions, PageOptions, type PairRdd, type Partitioner, type Position, Preview, type Question, type Rdd, type ResultOptions, ResultPage, type RunOptions, type ScheduleInfo, Shufflebook, ShufflebookError, ShufflebookOptions, SparkCell, SparkCellsRequest, type SparkContext, SparkJob, SparkJobRequest, SparkTaskRequest, SqlOptions, SqlResult, StageBalance, type StorageLevel, type StrategyInfo, type StreamCommand, type StreamSource, type StreamStatus, type SubmitOptions, type TableSummary, type TaskInfo, type TaskOptions, type TaskQueue, type TaskResult, type TaskStatus, UserCode, VariantResult, createShufflebook };