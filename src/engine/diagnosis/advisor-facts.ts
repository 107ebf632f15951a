// What the advisor's rules read, and what they give.
import { bytesText } from '../core/size-text';
import type { JobRecord, QueryRecord, StageRecord, TaskMetrics, TaskRecord } from '../contract/events';
import { operatorsOf, type PlanOperator } from '../contract/logged-plan';

/** The state of one run's records at a moment. */
export interface RunRecords {
  readonly queries: readonly QueryRecord[];
  readonly jobs: readonly JobRecord[];
  readonly stages: readonly StageRecord[];
  readonly tasks: readonly TaskRecord[];
}

export interface Advice {
  readonly kind: 'skew' | 'spill' | 'many-tasks' | 'few-tasks' | 'broadcast' | 'repeated';
  readonly stageId: number;
  readonly title: string;
  readonly evidence: string;
  readonly remedy: string;
  /** Changes that can be tried without rewriting the code. */
  readonly fixes: readonly Fix[];
}

export type Fix = { readonly name: string } & (
  | { readonly kind: 'settings'; readonly settings: Readonly<Record<string, string>> }
  | { readonly kind: 'cache'; readonly view: string }
  /** `key` is JSON. */
  | { readonly kind: 'drop-key'; readonly table: string; readonly column: string; readonly key: string }
);

export interface StageFacts extends StageRecord {
  /** One successful attempt for each partition that has had one. */
  readonly tasks: readonly TaskRecord[];
  readonly parents: readonly StageRecord[];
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
  return {
    plans: queries.map((query) => ({
      query,
      operators: operatorsOf(query.planTree).map(({ operator }) => operator),
    })),
    stages: stages.map((stage) => {
      const job = jobs.find(({ jobId }) => jobId === stage.jobId);
      return {
        ...stage,
        tasks: [...(succeeded.get(stage.stageId)?.values() ?? [])],
        parents: stages.filter(({ stageId }) => stage.parentIds.includes(stageId)),
        cores: job?.cores ?? 1,
        settings: job?.settings ?? {},
        query: queries.find(({ queryId }) => queryId === job?.queryId),
      };
    }),
  };
}

export function sumOf({ tasks }: StageFacts, key: keyof TaskMetrics): number {
  return tasks.reduce((sum, task) => sum + task.metrics[key], 0);
}

export function taskTime({ tasks }: StageFacts): number {
  return tasks.reduce(
    (sum, { startTime, endTime = startTime, injectedDelay = 0 }) => sum + endTime - startTime - injectedDelay,
    0,
  );
}

export function figure(count: number): string {
  return Math.round(count).toLocaleString('en');
}

export function size(bytes: number): string {
  return bytesText(bytes).replace('.0 ', ' ');
}

export function settingsFix(name: string, settings: Readonly<Record<string, string>>): Fix {
  return { kind: 'settings', name, settings };
}
