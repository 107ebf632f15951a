export type * from './runs/api';
export type { ModuleName, StrategyInfo } from './analyses/registry';
export {
  acceptedParameters,
  ANALYSES,
  checkRun,
  MODULES,
  resultTableNamed,
  strategiesOf,
} from './analyses/registry';
export { namesOf } from './parameters/parse';
export { MIN_INT, traitsOf, type ParameterTraits } from './parameters/schemas';
export type { Analysis, Program } from './script/analysis';
export { optionalColumns, programFor, resultSql, type CheckedRun } from './script/program';
export { moduleSql } from './runs/analysis-sql';
export { DATE_CONDITIONS, FILTER_CONDITIONS } from './filters/filter-conditions';
export { FILTER_GROUPS, FILTER_KEYS, type FilterGroup } from './filters/filter-groups';
export { inputTable } from './runs/execute';
export { cancelTask, deleteTask, listRuns } from './runs/manage';
export { runAnalysis, submitTask } from './runs/run-analysis';
export { addSchedule, listSchedules, removeSchedule, startSchedules } from './runs/schedules';
export { lastResult, taskResult } from './runs/stored-results';
export { runUnrecorded } from './runs/run-unrecorded';
