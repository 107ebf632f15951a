// What the advisor's rules read, and what they give.
import { worded, type Unworded, type Worded } from '../core/phrase';
import type { Reason } from '../core/reason';
import { bytesText } from '../core/size-text';
import type { JobRecord, QueryRecord, StageRecord, TaskMetrics, TaskRecord } from '../contract/events';
import { operatorsOf, type PlanOperator } from '../contract/logged-plan';
import type { Rewrite } from './rewrite';
import { stagePlanner, type StagePlan } from './stage-plan';

/** The state of one run's records at a moment. */
export interface RunRecords {
  readonly queries: readonly QueryRecord[];
  readonly jobs: readonly JobRecord[];
  readonly stages: readonly StageRecord[];
  readonly tasks: readonly TaskRecord[];
}

export interface Advice extends Worded<'title' | 'evidence' | 'remedy'> {
  readonly kind: 'skew' | 'spill' | 'many-tasks' | 'few-tasks' | 'broadcast' | 'repeated';
  readonly stageId: number;
  /** The start of the SQL statement that ran the stage. */
  readonly statement?: string;
  readonly title: string;
  readonly evidence: string;
  readonly remedy: string;
  /** Only those that can work for this plan, and keep its result. */
  readonly fixes: readonly Fix[];
}

/** Fixes with one name are ways to make the same change, the better first. */
export interface Fix extends Worded<'name'> {
  readonly name: string;
  readonly settings: Readonly<Record<string, string>>;
  /** A change to the SQL, without which the settings are no fix. */
  readonly rewrite?: Rewrite;
}

/** Advice as a rule gives it. */
export type Finding = Unworded<Advice, 'title' | 'evidence' | 'remedy'>;

export interface StageFacts extends StageRecord, StagePlan {
  /** One successful attempt for each partition that has had one. */
  readonly tasks: readonly TaskRecord[];
  readonly cores: number;
  readonly settings: Readonly<Record<string, string>>;
  /** Absent for an RDD's stage, to which SQL settings do not apply. */
  readonly query?: QueryRecord;
}

export interface RunFacts {
  readonly stages: readonly StageFacts[];
  readonly plans: readonly { readonly query: QueryRecord; readonly operators: readonly PlanOperator[] }[];
}

export function factsOf({ queries, jobs, stages, tasks }: RunRecords): RunFacts {
  const succeeded = new Map(stages.map(({ stageId }) => [stageId, new Map<number, TaskRecord>()]));
  for (const task of tasks)
    if (task.status === 'success') succeeded.get(task.stageId)?.set(task.partitionId, task);
  const planners = new Map(queries.map((query) => [query, stagePlanner(query.planTree)]));
  return {
    plans: queries.map((query) => ({
      query,
      operators: operatorsOf(query.planTree).map(({ operator }) => operator),
    })),
    stages: stages.map((stage) => {
      const job = jobs.find(({ jobId }) => jobId === stage.jobId);
      const query = queries.find(({ queryId }) => queryId === job?.queryId);
      return {
        ...stage,
        ...((query && planners.get(query)?.(stage)) ?? { operators: [], reads: [] }),
        tasks: [...(succeeded.get(stage.stageId)?.values() ?? [])],
        cores: job?.cores ?? 1,
        settings: job?.settings ?? {},
        query,
      };
    }),
  };
}

export function sumOf({ tasks }: StageFacts, key: keyof TaskMetrics): number {
  return tasks.reduce((sum, task) => sum + task.metrics[key], 0);
}

export function parentsOf({ parentIds }: StageFacts, { stages }: RunFacts): StageFacts[] {
  return stages.filter(({ stageId }) => parentIds.includes(stageId));
}

export function rowsRead({ metrics }: TaskRecord): number {
  return metrics.inputRows + metrics.shuffleReadRows;
}

export function readsCache({ operators }: StageFacts): boolean {
  return operators.some(({ scan }) => scan?.kind === 'cache');
}

/** Whether its tasks are cut from a table's files, and so follow the settings `spark.sql.files.*`. */
export function readsFiles(stage: StageFacts): boolean {
  return (
    stage.parentIds.length === 0 &&
    !readsCache(stage) &&
    stage.operators.some(({ scan }) => scan?.kind === 'table')
  );
}

/** Whether `spark.sql.shuffle.partitions` decides how many partitions it reads. */
export function followsSetting({ reads }: StageFacts): boolean {
  return reads.some(
    ({ partitioning }) => partitioning.kind !== 'single' && partitioning.requested !== 'fixed',
  );
}

export function taskTime({ tasks }: StageFacts): number {
  return tasks.reduce(
    (sum, { startTime, endTime = startTime, injectedDelay = 0, pythonStartTime = 0 }) =>
      sum + endTime - startTime - injectedDelay - pythonStartTime,
    0,
  );
}

export function figure(count: number): string {
  return Math.round(count).toLocaleString('en');
}

export function size(bytes: number): string {
  return bytesText(bytes).replace('.0 ', ' ');
}

export function settingsFix(name: Reason, settings: Readonly<Record<string, string>>): Fix {
  return { ...worded({ name }), settings };
}
