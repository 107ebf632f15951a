// The public types that name an analysis, as the package gives them to programs.
// A program may have a case for each name that it knows, so a new analysis must not widen the types that it was written
// with. They take the names as a parameter, whose default never changes, and a program asks for more by `AnalysisName`.
import type { Json } from '../../engine';
import type * as Api from '.';

/** Any analysis. This grows with each release that adds one. */
export type AnalysisName = Api.ModuleName;

/** The analyses of the first release. This never grows. */
export type ModuleName = 'sessions' | 'page-flow' | 'hot-products' | 'ads';

export interface TaskResult<Name extends AnalysisName = ModuleName> extends Api.TaskResult {
  readonly module: Name;
}

export interface TaskInfo<Name extends AnalysisName = ModuleName> extends Api.TaskInfo {
  readonly module: Name;
}

export interface ScheduleInfo<Name extends AnalysisName = ModuleName> extends Api.ScheduleInfo {
  readonly module: Name;
}

export interface AnalysisSupport<Name extends AnalysisName = ModuleName> extends Api.AnalysisSupport {
  readonly module: Name;
}

export interface ImportReport<Name extends AnalysisName = ModuleName> extends Api.ImportReport {
  readonly analyses: AnalysisSupport<Name>[];
}

/**
 * It runs any analysis. `Known` only types the names that it gives back. Its lists also have the analyses that a
 * program does not know, so pass over those, or declare it as `Shufflebook<AnalysisName>`.
 */
export interface Shufflebook<Known extends AnalysisName = ModuleName> extends Api.Shufflebook {
  /** Reads files into tables, all or nothing. */
  importFiles(files: readonly Api.InputFile[], options?: Api.ImportOptions): Promise<ImportReport<Known>>;
  /** Runs a module as a new task, and stores the task with its results. */
  run<Name extends AnalysisName>(
    module: Name,
    param?: Record<string, Json>,
    options?: Api.TaskOptions,
  ): Promise<TaskResult<Known | Name>>;
  /** The module's newest finished task, if one is stored. */
  lastResult<Name extends AnalysisName>(
    module: Name,
    options?: Api.ResultOptions,
  ): Promise<TaskResult<Known | Name> | undefined>;
  /** The tasks of every tab, oldest first. */
  tasks(): Promise<TaskInfo<Known>[]>;
  taskResult(taskId: number, options?: Api.ResultOptions): Promise<TaskResult<Known> | undefined>;
  schedules(): Promise<ScheduleInfo<Known>[]>;
}
