export type { Batch, Column } from './data/batch';
export * from './data/types';
export {
  errorData,
  errorFrom,
  placed,
  ShufflebookError,
  type ErrorData,
  type ErrorKind,
  type Position,
} from './errors';
export * from './reason';
export type * from './metrics/events';
export type { RowSource } from './scheduler/stage';
export type * from './session/api';
export type * from './storage/catalog';
export { countOf } from './count-of';
export { didYouMean } from './suggest';
export { Settings } from './config/settings';
export { allocateFresh, Arena, type Allocate } from './data/arena';
export { allocatePooled } from './data/column-pool';
export { concatBatches, sliceBatch, whole } from './data/concat';
export { gatherForStream } from './data/in-stream';
export { batchBytes, viewAs, wordsOf } from './data/layout';
export { isShareable, sharedRoom } from './data/shared-batch';
export { batchFromRows, columnFromValues, rowsOf } from './data/values';
export { lazyWasm } from './data/wasm';
export { toJson } from './data/json';
export * from './streaming';
export { VIEW_TEXT, viewProperties } from './session/stored-views';
export * from './time';
export { taskTable } from './metrics/system-tables';
export { createEngine, type Engine } from './engine';
export { splitStatements } from './sql/parser';
export { MAX_EXECUTORS } from './config/scheduling-settings';
export type * from './rdd/api';
export type { RddLink, RddReply, RddRequest } from './rdd/lineage';
export { openSparkContext } from './rdd/open-context';
export { advise, type Advice, type Fix, type RunRecords } from './metrics/advisor';
export { planSteps, type PlanStep } from './metrics/plan-steps';
