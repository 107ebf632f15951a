export type { Batch, Column } from './batch/batch';
export * from './core/types';
export {
  errorData,
  errorFrom,
  ShufflebookError,
  stoppedError,
  throwIfStopped,
  type ErrorData,
  type ErrorKind,
  type Position,
} from './core/errors';
export * from './core/reason';
export * from './core/phrase';
export { total } from './core/total';
export { groupBy } from './core/group-by';
export { formatBytes, formatCount, formatDuration } from './core/figure-text';
export type * from './contract/events';
export { NO_METRICS } from './contract/executor-protocol';
export type { RowSource } from './contract/stage';
export type * from './driver/session/api';
export type * from './contract/catalog';
export type * from './contract/query';
export { countOf } from './core/count-of';
export { didYouMean, nearestName, suggestion } from './core/suggest';
export { Settings } from './core/settings/settings';
export { allocateFresh, Arena, type Allocate } from './batch/arena';
export { allocatePooled } from './batch/column-pool';
export { sliceBatch, whole } from './batch/concat';
export { gatherForStream } from './batch/in-stream';
export { batchBytes, viewAs, wordsOf } from './batch/layout';
export { isShareable, sharedAllocator } from './batch/shared-batch';
export { batchFromRows, columnFromValues, rowsOf } from './batch/values';
export { lazyWasm } from './batch/wasm';
export { toJson } from './core/values/json';
export { castValue } from './core/values/cast-value';
export { childTypes, isNested, isNumeric } from './core/type-classes';
export { parseWithPattern } from './core/time/pattern-parse';
export { CsvTokenizer, type CsvRecord } from './functions/kernels/csv-tokenizer';
export { isJsonNull, parseJson, type JsonNode } from './functions/kernels/json-tree';
export * from './driver/streaming';
export { VIEW_TEXT, viewProperties } from './driver/session/state/stored-views';
export * from './core/time';
export { taskTable } from './driver/events/system-tables';
export { createEngine, type Engine } from './driver/session/engine';
export { catalogName, databaseDocument, qualifiedName, tablesIn, withName } from './storage/databases';
export { splitStatements } from './sql/parser';
export { parseExpression } from './sql/parser/standalone';
export { checkRowCondition } from './sql/analyser/row-condition';
export { MAX_EXECUTORS } from './core/settings/scheduling-settings';
export type * from './driver/client/rdd/api';
export type { ContextOptions, RddLink, RddReply, RddRequest } from './driver/rdd/lineage';
export type { PythonWorker } from './core/python';
export type {
  Column as FrameColumn,
  ColumnOrLiteral,
  ColumnOrName,
  DataFrame,
  DataFrameReader,
  DataFrameWriter,
  GroupedData,
  Literal,
  Row,
  SaveMode,
  SparkField,
  SparkSchema,
  SparkSession,
  SparkType,
  WindowSpec,
} from './driver/client/dataframe';
export { loadDataFrames, openSparkContext } from './driver/session/open-context';
export { advise, type Advice, type Fix, type RunRecords } from './diagnosis/advisor';
export { rewritten } from './rewrite/rewrite-script';
export { readScript, type ScriptStatement } from './rewrite/sql-source';
export { balanceOf, ratioFigure, type Balance } from './diagnosis/balance';
export {
  operatorsOf,
  scansOf,
  withoutExpressionIds,
  type JoinFacts,
  type LoggedPlan,
  type OperatorMetric,
  type PlanOperator,
} from './contract/logged-plan';
export { policyInForce, unconfinedError } from './core/user-code';
export type { Platform } from './driver/scheduler/platform';
export { RESULT_VIEW_PREFIX } from './contract/frames';
