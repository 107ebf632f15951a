// The package's public interface, the same in a page and in Node. All that it gives back is plain data.
import type { ContextOptions, EngineEvent, Json, SparkContext, TaskRecord, Worded } from '../../engine';
import type { EventLog, EventLogProgress, EventLogSummary } from '../../history';
import type { MysqlOptions } from '../../export/mysql';
import type { ExportFormat, ExportOptions, ExportSource } from '../../export/rows';
import type { TaskFileOptions } from '../../export/task-file';
import type { SparkJob, SparkJobRequest } from '../../export/spark/api';
import type {
  FilePreview,
  ImportOptions,
  InputFile,
  KeepOptions,
  KeptFile,
  PreviewOptions,
  ReportOf,
  RunOptions,
  SupportOf,
  TableSummary,
} from '../../ingest';
import type {
  ModuleName,
  StrategyInfo,
  TaskOptions,
  TaskResult,
  ResultOptions,
  ScheduleInfo,
  SubmitOptions,
  TaskInfo,
} from '../../modules';
import type { StreamCommand, StreamStatus } from '../../modules/ad-stream/api';
import type { GeneratorSettings } from '../../modules/generator';
import type { CompareOptions, Comparison } from '../../compare/api';
import type { SqlOptions, SqlResult } from '../../export/script-result';

export type * from '../../compare/api';
export type { EventLog, EventLogProgress, EventLogSummary, Finding } from '../../history';
export type {
  Accumulator,
  AccumulatorRule,
  Broadcast,
  ContextOptions,
  PairRdd,
  Partitioner,
  Rdd,
  SparkContext,
  StorageLevel,
} from '../../engine';
export type { MysqlOptions } from '../../export/mysql';
export type { ExportFormat, ExportOptions, ExportSource } from '../../export/rows';
export type { TaskFileOptions } from '../../export/task-file';
export type { SqlOptions, SqlResult } from '../../export/script-result';
export type * from '../../export/spark/api';
export type { InputFile, InputTable, KeepOptions, KeptFile, RunOptions, TableSummary } from '../../ingest';
export type { Corrections, DateOrder, Encoding, EventKind, FileKind } from '../../ingest';
export type { FilePreview, FileReport, ImportOptions, LogReport, Question } from '../../ingest';
export type { FileChoice, ImportMode, PreviewOptions, TableReport } from '../../ingest';
export type { ModuleName, StrategyInfo, TaskOptions, TaskResult } from '../../modules';
export type { StreamCommand, StreamSource, StreamStatus } from '../../modules/ad-stream/api';
export type {
  ResultOptions,
  ScheduleInfo,
  SubmitOptions,
  TaskInfo,
  TaskQueue,
  TaskStatus,
} from '../../modules';
export type { GeneratorSettings } from '../../modules/generator';

export type ImportReport = ReportOf<ModuleName>;
export type AnalysisSupport = SupportOf<ModuleName>;

/** Calls reject with a `ShufflebookError` for anything a user can mend, and leave the engine usable. */
export interface Shufflebook {
  /** Runs one or more statements and gives the last one's result. */
  sql(text: string, options?: SqlOptions): Promise<SqlResult>;
  /** Some rows of a query's result. The driver keeps the newest results, so further pages run nothing. */
  resultPage(query: string, options: PageOptions): Promise<ResultPage>;
  /** Defines a function for SQL. It runs on the executors, from its source. `returns` is a Spark type. */
  registerFunction(name: string, code: UserCode, returns: string, options?: FunctionOptions): Promise<void>;
  /** The same for an aggregate function. */
  registerAggregate(name: string, aggregator: Aggregator, returns: string): Promise<void>;
  /** How `importFiles` would read these files, going by their first records. */
  previewFiles(files: readonly InputFile[], options?: PreviewOptions): Promise<FilePreview[]>;
  /** A context for RDDs, on the same executors, settings and tables. Stop it to free what it holds. */
  sparkContext(options?: ContextOptions): Promise<SparkContext>;
  /** Reads files into tables, all or nothing. */
  importFiles(files: readonly InputFile[], options?: ImportOptions): Promise<ImportReport>;
  /** Keeps Blobs as files for `spark.read`, `textFile` and LOAD DATA, in place of any of the same names. */
  keepFiles(files: readonly InputFile[], options?: KeepOptions): Promise<void>;
  /** The kept files, by name. */
  files(): Promise<KeptFile[]>;
  deleteFiles(names: readonly string[]): Promise<void>;
  /** The names of Spark's event logs among these files, folders and zip files. */
  findEventLogs(files: readonly InputFile[], options?: RunOptions): Promise<string[]>;
  /** Reads and keeps each of those logs, in place of any of the same application and attempt. */
  importEventLogs(files: readonly InputFile[], options?: RunOptions): Promise<EventLogSummary[]>;
  /** How far `importEventLogs` is, while it reads. */
  eventLogProgress(): Promise<EventLogProgress | undefined>;
  /** The kept logs, the latest application first. */
  eventLogs(): Promise<EventLogSummary[]>;
  eventLog(id: string): Promise<EventLog | undefined>;
  /** A page of a log's tasks, counted from 0. After the last there are none. */
  eventLogTasks(id: string, page: number): Promise<TaskRecord[]>;
  deleteEventLog(id: string): Promise<void>;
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
  schedule(
    cron: string,
    module: ModuleName,
    param?: Record<string, Json>,
    options?: SubmitOptions,
  ): Promise<number>;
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
  exportRows(source: ExportSource, format: ExportFormat | 'xlsx', options?: ExportOptions): Promise<Blob>;
  /** A finished task as a workbook with a sheet for each result table, or one of those tables alone. */
  exportTask(taskId: number, format: 'csv' | 'xlsx', options?: TaskFileOptions): Promise<Blob>;
  /** A notebook's text with some of the stored tables, as one file. */
  bundle(notebook: string, tables: readonly string[], options?: RunOptions): Promise<Blob>;
  /** What a bundle says that it holds. This changes nothing. */
  readBundle(bundle: Blob): Promise<BundleSummary>;
  /** Stores the named tables of a bundle in place of any of the same names, all or nothing. */
  addBundle(
    bundle: Blob,
    tables: readonly string[],
    options?: RunOptions,
  ): Promise<{ warnings: string[] } & Worded<'warnings'>>;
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

export interface ShufflebookOptions {
  /** Settings by their Spark names. */
  readonly conf?: Readonly<Record<string, string>>;
  /** Told of each setting in `conf` that has no effect here. By default, `console.warn`. */
  readonly onWarning?: (warning: string) => void;
}

/** `maxRows` limits the rows that the driver keeps. */
export interface PageOptions extends SqlOptions {
  /** Names one run of the query. A new key runs it again. */
  readonly key: string;
  readonly offset: number;
  readonly count: number;
  /** By the column at this place, from 0. */
  readonly sort?: { readonly column: number; readonly descending: boolean };
}

export interface BundleSummary {
  readonly notebook: string;
  /** The session time zone in which it was made. */
  readonly timeZone: string;
  readonly tables: Pick<TableSummary, 'name' | 'columns' | 'rows'>[];
}

export interface ResultPage {
  readonly rows: Json[][];
  readonly total: number;
  /** Whether `maxRows` left rows out of the total. */
  readonly truncated: boolean;
}

/** A function or its source text. It cannot use the variables around it. */
export type UserCode = ((...args: never[]) => unknown) | string;

/** As Spark's: `zero()`, `reduce(buffer, ...args)` and `merge(a, b)` each give a buffer, and `finish(buffer)` the result. */
export type Aggregator = Readonly<Record<'zero' | 'reduce' | 'merge' | 'finish', UserCode>>;

export interface FunctionOptions {
  /** False if the same arguments can give different results. */
  readonly deterministic?: boolean;
}

export interface EngineStatus {
  readonly executors: number;
  /** False without cross-origin isolation, when shuffle blocks are copied instead. */
  readonly sharedMemory: boolean;
  /** Whether tables outlive the engine. False in Node, and in a browser that refuses IndexedDB. */
  readonly lasting: boolean;
  readonly timeZone: string;
}
