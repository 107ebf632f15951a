// Follows a log's SQL executions.
import type { LoggedJob, LoggedQuery } from '../contract/api';
import { fieldsOf, listOf, timeOf, wholeOf, type Fields } from './fields';
import { operatorOf, planInfoOf, type Accumulator, type PlanInfo } from './plans';
import { safeText } from './secrets';
import { MAX_ERROR_LENGTH } from './tasks';

/** A streaming job runs queries without end, so only the longest keep their plans. */
export const PLANS_KEPT = 500;
const MAX_PLAN_LENGTH = 30_000;

interface Execution {
  readonly queryId: number;
  readonly sql: string;
  readonly startTime: number;
  endTime?: number;
  error?: string;
  plans?: { readonly text: string; readonly first: PlanInfo; readonly last: PlanInfo };
}

export class Queries {
  readonly #executions = new Map<number, Execution>();
  readonly #accumulators = new Map<number, Accumulator>();
  readonly #endedWithPlans: Execution[] = [];

  start(event: Fields): void {
    const queryId = wholeOf(event.executionId);
    const sql = safeText(event.description, 2000);
    this.#executions.set(queryId, { queryId, sql, startTime: timeOf(event.time) ?? 0 });
    this.replan(event);
  }

  replan(event: Fields): void {
    const execution = this.#executions.get(wholeOf(event.executionId));
    if (!execution || execution.endTime !== undefined) return;
    const last = planInfoOf(event.sparkPlanInfo);
    const text = safeText(event.physicalPlanDescription, MAX_PLAN_LENGTH);
    execution.plans = { text, first: execution.plans?.first ?? last, last };
  }

  end(event: Fields): void {
    const execution = this.#executions.get(wholeOf(event.executionId));
    if (!execution) return;
    execution.endTime = Math.max(timeOf(event.time) ?? 0, execution.startTime);
    execution.error = safeText(event.errorMessage, MAX_ERROR_LENGTH) || undefined;
    const ended = this.#endedWithPlans;
    if (ended.push(execution) <= PLANS_KEPT) return;
    const length = ({ startTime, endTime = startTime }: Execution): number => endTime - startTime;
    delete ended.sort((a, b) => length(b) - length(a)).pop()?.plans;
  }

  /** A stage reports each accumulator's total so far. */
  measureInStage(stageId: number, accumulables: unknown): void {
    for (const { ID, Value, Metadata } of listOf(accumulables).map(fieldsOf)) {
      if (Metadata !== 'sql') continue;
      const { stageIds = [] } = this.#accumulators.get(wholeOf(ID)) ?? {};
      const value = wholeOf(Value);
      this.#accumulators.set(wholeOf(ID), { value, stageIds: [...stageIds.slice(-20), stageId] });
    }
  }

  measureInDriver(event: Fields): void {
    for (const [id, value] of listOf(event.accumUpdates).map(listOf))
      this.#accumulators.set(wholeOf(id), { value: wholeOf(value), stageIds: [] });
  }

  records(jobs: readonly LoggedJob[]): LoggedQuery[] {
    const failed = new Set(jobs.filter(({ status }) => status === 'failed').map(({ queryId }) => queryId));
    return [...this.#executions.values()].map(({ plans, ...query }) => {
      const ending = query.error || failed.has(query.queryId) ? 'failed' : 'success';
      const status = query.endTime === undefined ? 'running' : ending;
      if (!plans) return { ...query, status, plan: '' };
      const adaptive =
        plans.first === plans.last ? undefined : { initialPlan: operatorOf(plans.first, new Map()) };
      const root = { ...operatorOf(plans.last, this.#accumulators), adaptive };
      return { ...query, status, plan: plans.text, planTree: { root, subqueries: [] } };
    });
  }
}
