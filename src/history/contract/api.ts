// What is kept of one of Spark's event logs. It is stored as it stands, so a change to its shape is a change of format.
// Times are milliseconds since 1970, and durations milliseconds.
import type {
  ExecutorRecord,
  JobRecord,
  JoinFacts,
  QueryRecord,
  RunStatus,
  StageRecord,
  Worded,
} from '../../engine';

export interface EventLogSummary {
  /** Also the name of the database that has its tables. */
  readonly id: string;
  readonly file: string;
  readonly application: Application;
  readonly tasks: number;
  readonly findings: number;
}

export interface EventLogProgress {
  readonly file: string;
  /** From 0 to 1. */
  readonly share: number;
}

export interface Application {
  readonly id: string;
  readonly attemptId?: string;
  readonly name: string;
  readonly user: string;
  /** Empty if the log does not say. */
  readonly sparkVersion: string;
  readonly startTime: number;
  /** That of its last event, if it has not `completed`. */
  readonly endTime: number;
  readonly completed: boolean;
}

/** A log's records, without its tasks. */
export interface LogRecords extends Worded<'warnings'> {
  readonly application: Application;
  readonly settings: Readonly<Record<string, string>>;
  readonly jobs: readonly LoggedJob[];
  /** One for each attempt that ran. */
  readonly stages: readonly LoggedStage[];
  /** Those that a job names, and that never ran. */
  readonly skippedStages: readonly Pick<StageRecord, 'stageId' | 'jobId' | 'name' | 'taskCount'>[];
  readonly executors: readonly LoggedExecutor[];
  readonly queries: readonly LoggedQuery[];
  /** What was not read, and why. */
  readonly warnings: readonly string[];
}

export interface EventLog extends LogRecords {
  readonly time: TimeSpent;
  /** The costliest first. */
  readonly findings: readonly Finding[];
}

export interface TaskCounts {
  readonly completed: number;
  readonly failed: number;
  readonly killed: number;
  readonly active: number;
}

/** Over all attempts of tasks, as Spark's UI sums them. */
export interface TaskTotals extends TaskCounts {
  /** From launch to finish. */
  readonly duration: number;
  readonly executorRunTime: number;
  /** In nanoseconds. */
  readonly executorCpuTime: number;
  readonly jvmGcTime: number;
  readonly shuffleFetchWaitTime: number;
  readonly inputBytes: number;
  readonly inputRecords: number;
  readonly outputBytes: number;
  readonly outputRecords: number;
  readonly shuffleReadBytes: number;
  readonly shuffleReadRecords: number;
  readonly shuffleWriteBytes: number;
  readonly shuffleWriteRecords: number;
  readonly memoryBytesSpilled: number;
  readonly diskBytesSpilled: number;
}

/** Its `settings` are those of SQL that differ from the application's. */
export interface LoggedJob extends JobRecord {
  readonly stageIds: readonly number[];
  readonly counts: TaskCounts;
}

export interface LoggedStage extends StageRecord {
  readonly totals: TaskTotals;
}

/** Its `executorId` is Spark's if that is a number. Others, such as the driver, count down from -1. */
export interface LoggedExecutor extends ExecutorRecord {
  /** Spark's id. */
  readonly name: string;
  readonly host: string;
  readonly cores: number;
  /** The largest JVM heap that the log reports, or 0. */
  readonly peakHeapBytes: number;
  readonly totals: TaskTotals;
}

/** Its `sql` is the description that Spark logged. */
export interface LoggedQuery extends QueryRecord {
  readonly status: RunStatus;
  readonly startTime: number;
  readonly endTime?: number;
  readonly error?: string;
}

export interface TimeSpent {
  readonly total: number;
  /** Before the first job. */
  readonly startUp: number;
  /** After that, with no stage running. */
  readonly driver: number;
  /** The chain of stages, each of which began when the one before had ended. In order of time. */
  readonly criticalPath: readonly {
    readonly stageId: number;
    readonly attempt: number;
    readonly time: number;
  }[];
  /** The milliseconds that all of the executors' cores were there for, and those in which they ran a task. */
  readonly coreTime: number;
  readonly busyCoreTime: number;
}

export interface Finding extends Worded<'title' | 'message'> {
  /**
   * `skew`, `spill`, `gc`, `small-tasks`, `few-tasks`, `small-files`, `missed-broadcast`, `oversized-broadcast`,
   * `cartesian`, `failure`, `slow-host`, `out-of-memory` or `unused-memory`. More may be added.
   */
  readonly kind: string;
  /** Null if it is about the whole application. */
  readonly stageId: number | null;
  readonly title: string;
  /** The evidence. */
  readonly message: string;
  /** An estimate of the wall time that it cost. */
  readonly cost: number;
  readonly fixes: readonly Remedy[];
  /** The name of the lesson that explains it. */
  readonly lesson: string;
  readonly shape?: Shape;
}

export interface Remedy extends Worded<'text'> {
  readonly text: string;
  /** Settings as `key=value`, or code. */
  readonly code?: string;
}

/** The measurements from which a model of a problem is built. */
export type Shape =
  | {
      readonly kind: 'skew';
      /** Of the stage's rows, in its largest task. */
      readonly share: number;
      readonly partitions: number;
      readonly operator: 'join' | 'window' | 'aggregate';
      readonly joinType?: JoinFacts['type'];
      /** The join's other side is small enough to broadcast. */
      readonly smallSide: boolean;
    }
  /** `share` is that of the stage's data which spilled. */
  | { readonly kind: 'spill'; readonly share: number; readonly partitions: number }
  | { readonly kind: 'small-tasks' | 'few-tasks'; readonly tasks: number; readonly cores: number }
  | { readonly kind: 'small-files'; readonly files: number }
  /** `ratio` is the larger side's size over the smaller's. */
  | { readonly kind: 'missed-broadcast'; readonly ratio: number; readonly joinType: JoinFacts['type'] }
  | { readonly kind: 'cartesian'; readonly ratio: number }
  /** `ratio` is the slow host's time for a task over the others'. */
  | { readonly kind: 'slow-host'; readonly ratio: number };
