// What the rules read, worked out once for a log.
import {
  formatCount,
  groupBy,
  operatorsOf,
  phrase,
  total,
  type PlanOperator,
  type TaskRecord,
  type Unworded,
} from '../../engine';
import type { Finding, LoggedJob, LoggedStage, Remedy } from '../contract/api';
import type { ReadLog } from '../reading/read-log';
import { CoreUse } from './core-use';

export const MIB = 1 << 20;
/** A problem that costs less than this share of the time in jobs is not worth a change. */
const NOTABLE_SHARE = 0.02;

export type Fix = Unworded<Remedy, 'text'>;
/** A finding as a rule gives it. */
export type Found = Unworded<Omit<Finding, 'fixes'>, 'title' | 'message'> & {
  readonly fixes: readonly Fix[];
};
export type Rule = (facts: Facts) => Found[];

export interface StageFacts extends LoggedStage {
  readonly duration: number;
  /** Those that succeeded. */
  readonly tasks: readonly TaskRecord[];
  /** How many tasks the executors could run at once. */
  readonly slots: number;
  readonly job?: LoggedJob;
  /** Empty for an RDD's stage. */
  readonly operators: readonly PlanOperator[];
}

export class Facts {
  readonly stages: readonly StageFacts[];
  readonly operators: readonly PlanOperator[];
  readonly cores: CoreUse;
  readonly #jobTime: number;
  readonly #byId: Map<number, StageFacts>;

  constructor(readonly log: ReadLog) {
    const { endTime } = log.application;
    const succeeded = log.tasks.filter(({ status }) => status === 'success');
    const tasks = groupBy(succeeded, (task) => `${task.stageId}.${task.stageAttempt}`);
    const jobs = new Map(log.jobs.map((job) => [job.jobId, job]));
    this.operators = log.queries.flatMap(({ planTree }) =>
      operatorsOf(planTree).map(({ operator }) => operator),
    );
    const measured = groupBy(
      this.operators.flatMap((operator) =>
        (operator.stageIds ?? []).map((stageId) => ({ stageId, operator })),
      ),
      ({ stageId }) => stageId,
    );
    this.cores = new CoreUse(log);
    this.stages = log.stages.map((stage) => {
      const end = stage.endTime ?? endTime;
      return {
        ...stage,
        duration: end - stage.startTime,
        tasks: tasks.get(`${stage.stageId}.${stage.attempt}`) ?? [],
        slots: Math.max(
          Math.round(this.cores.offered(stage.startTime, end) / Math.max(end - stage.startTime, 1)),
          1,
        ),
        job: jobs.get(stage.jobId),
        operators: (measured.get(stage.stageId) ?? []).map(({ operator }) => operator),
      };
    });
    this.#byId = new Map(this.stages.map((stage) => [stage.stageId, stage]));
    this.#jobTime = coveredTime(log.jobs, endTime);
  }

  /** The last stage in which the operator ran, or else the last that ran anything below it. */
  stageOf(operator: PlanOperator): StageFacts | undefined {
    const own = this.#byId.get(operator.stageIds?.at(-1) ?? -1);
    return own ?? (operator.children[0] && this.stageOf(operator.children[0]));
  }

  notable(cost: number, leastMs: number): boolean {
    return cost >= leastMs && cost >= NOTABLE_SHARE * this.#jobTime;
  }

  /** As the stage's job had it. Nothing if it was left at its default. */
  setting(key: string, stage?: StageFacts): string | undefined {
    return stage?.job?.settings?.[key] ?? this.log.settings[key];
  }

  /** A log that does not name its version is older than 2.0, or has lost its start. */
  since(major: number, minor: number): boolean {
    const [first, second] = this.log.application.sparkVersion.split('.').map(Number);
    return first > major || (first === major && second >= minor);
  }

  adaptive(stage: StageFacts): boolean {
    const enabled = this.setting('spark.sql.adaptive.enabled', stage) ?? String(this.since(3, 2));
    return this.since(3, 0) && enabled.toLowerCase() === 'true';
  }

  /** The setting that sizes the heap in which tasks run, and its value. */
  get heap(): { readonly key: string; readonly bytes: number } {
    const key = /^local(\[|$)/.test(this.setting('spark.master') ?? '')
      ? 'spark.driver.memory'
      : 'spark.executor.memory';
    return { key, bytes: bytesIn(this.setting(key) ?? '1g', MIB) };
  }

  moreMemory(): Fix {
    const { key, bytes } = this.heap;
    return {
      text: phrase('Give each task more memory: a larger heap, or fewer cores for each executor.'),
      code: `${key}=${sizeSetting(2 * bytes)}`,
    };
  }
}

export function isSql({ job }: StageFacts): boolean {
  return job?.queryId !== undefined;
}

export function readsShuffle({ totals }: StageFacts): boolean {
  return totals.shuffleReadRecords > totals.inputRecords;
}

export function durationOf({ startTime, endTime = startTime }: TaskRecord): number {
  return endTime - startTime;
}

export function quantile(values: readonly number[], share: number): number {
  return Float64Array.from(values).sort()[Math.floor(share * values.length)] ?? 0;
}

/** The sum of an operator's metrics whose names match. */
export function metricOf({ metrics = [] }: PlanOperator, name: RegExp): number {
  return total(metrics.filter((metric) => name.test(metric.name)).map(({ value }) => value));
}

export function percent(share: number): string {
  return `${formatCount(100 * share)}%`;
}

/** The time in which at least one of them ran. */
export function coveredTime(spans: readonly { startTime: number; endTime?: number }[], now: number): number {
  let [sum, reached] = [0, 0];
  for (const { startTime, endTime = now } of spans.toSorted((a, b) => a.startTime - b.startTime)) {
    sum += Math.max(endTime - Math.max(startTime, reached), 0);
    reached = Math.max(reached, endTime);
  }
  return sum;
}

/** A size as Spark's settings have it. NaN for any other text. */
export function bytesIn(setting: string, bareUnit = 1): number {
  const [, number, unit] = /^(-?\d+) ?([kmgt]?b?)$/i.exec(setting.trim()) ?? [];
  return Number(number) * (unit ? 1024 ** 'bkmgt'.indexOf(unit[0].toLowerCase()) : bareUnit);
}

/** Rounded up to whole mebibytes. */
export function sizeSetting(bytes: number): string {
  const size = Math.max(Math.ceil(bytes / MIB) || 0, 1);
  return size % 1024 === 0 ? `${size / 1024}g` : `${size}m`;
}

/** The operator and those below it, as far as there is only one way down. */
export function chainFrom(operator: PlanOperator): PlanOperator[] {
  return operator.children.length === 1 ? [operator, ...chainFrom(operator.children[0])] : [operator];
}
