// An analysis run is a "task" in the public interface and in storage, after the course's `task` table.
import type { EngineEvent, Json, Reason, Worded } from '../../engine';
import type { RunOptions } from '../../ingest';
import type { ModuleName } from '../analyses/registry';

export type TaskQueue = 'short' | 'long';

/** `interrupted`: the tab that had it closed before it ended. */
export type TaskStatus = 'queued' | 'running' | 'finished' | 'failed' | 'cancelled' | 'interrupted';

export interface SubmitOptions {
  readonly strategy?: string;
  /** Its `task_name`. By default the module's title. */
  readonly name?: string;
  /** By default `long` for a repeating task or a log of over a million rows, and otherwise `short`. */
  readonly queue?: TaskQueue;
}

export interface ResultOptions {
  /** False leaves out `session_detail`, which can be as large as the log. SQL can still read it. */
  readonly detail?: boolean;
}

/** Times are milliseconds since 1970. */
export interface TaskInfo {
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
  /** The same as data, unless a Spark task failed. */
  readonly errorReason?: Reason;
  readonly scheduleId?: number;
  /** Whether it is queued or running in another tab. */
  readonly elsewhere: boolean;
}

export interface ScheduleInfo {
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

export interface TaskOptions extends RunOptions, SubmitOptions, ResultOptions {}

export interface TaskResult extends Worded<'warnings'> {
  readonly taskId: number;
  readonly module: ModuleName;
  readonly param: Record<string, Json>;
  readonly strategy: string;
  readonly tables: Record<string, Record<string, Json>[]>;
  /** Each table's columns in order, which its rows cannot show: it may have none, and a key like `60` sorts first. */
  readonly columns: Record<string, string[]>;
  /** The result tables that are not in `tables`, such as the large ones with `detail: false`. */
  readonly leftOut?: string[];
  readonly warnings: string[];
  /** The `version` of each input table that it read. A table that has changed since makes the result stale. */
  readonly inputVersions: Record<string, string>;
  /** The final state of its jobs, stages and tasks. */
  readonly events: EngineEvent[];
}
