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
export type {
  ColumnOrLiteral,
  ColumnOrName,
  DataFrame,
  DataFrameReader,
  DataFrameWriter,
  FrameColumn as Column,
  GroupedData,
  Literal,
  Row,
  SaveMode,
  SparkField,
  SparkSchema,
  SparkSession,
  SparkType,
  WindowSpec,
} from './engine';
export { createShufflebook, functions, types, Window } from './host/library';
