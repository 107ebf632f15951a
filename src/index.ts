// The package's main export.
export { ShufflebookError } from './engine';
export type { EngineEvent, ErrorKind, Json, Position } from './engine';
export type * from './host/api';
export type {
  AnalysisName,
  AnalysisSupport,
  ImportReport,
  ModuleName,
  ScheduleInfo,
  Shufflebook,
  TaskInfo,
  TaskResult,
} from './host/api/published';
export { createShufflebook } from './host/node';
