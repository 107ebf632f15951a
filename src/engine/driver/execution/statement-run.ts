// Runs an analysed plan to rows or files, as one job and one query in the event log.
import type { Value } from '../../core/types';
import { rowsOf } from '../../batch/values';
import { throwIfStopped } from '../../core/errors';
import type { PlanContext } from '../../planner/context';
import { loggedPlan, type Outcome } from '../../planner/explain';
import { planText } from '../../planner/explain/plan-text';
import { optimize } from '../../planner/optimizer';
import { planPhysically } from '../../planner/physical';
import type { Destination } from '../../planner/physical/lower';
import { StageBuilder } from '../../planner/stages/stage-builder';
import type { Runtime } from './runtime';
import type { Job, JobOptions } from '../scheduler/cluster';
import { isCloneable, MAX_LOGGED_SQL } from '../../contract/logged-plan';
import type { QueryOptions } from '../../contract/query';
import type { Plan } from '../../contract/plan/nodes';
import { allNodesOf } from '../../sql/plan/plan-tree';
import type { TableFile } from '../../contract/catalog';
import { CachedTable, type Lineage } from './cached-table';
import { QueryExecution } from './query-execution';
import { arrangeForFiles, writeFiles, type TableShape } from './table-writer';
import { runUnionLoops } from './union-loops';

const INITIAL_PLAN_DELAY_MS = 200;

let lastQueryId = 0;

export class StatementRun {
  /** Its last query's plan as it ran, if that was adaptive. */
  finalPlan?: string;

  constructor(
    private readonly runtime: Runtime,
    readonly context: PlanContext,
    private readonly text: string,
    private readonly options: QueryOptions,
  ) {}

  async plan(analysed: Plan, destination: Destination): Promise<{ optimized: Plan; physical: Plan }> {
    const optimized = await optimize(analysed, this.context, (plan) => this.#evaluate(plan));
    return { optimized, physical: planPhysically(optimized, destination, this.context) };
  }

  collect(analysed: Plan, maxRows?: number): Promise<Value[][]> {
    return this.#inJob(analysed, 'collect', async (physical, execution) => {
      const { rows, plan } = await execution.collect(physical, maxRows);
      return { result: rows, plan };
    });
  }

  /** The files are held until the returned function is called; those that no table has by then are deleted. */
  write(analysed: Plan, shape: TableShape): Promise<{ files: TableFile[]; release: () => void }> {
    return this.#inJob(arrangeForFiles(analysed, shape), 'write', async (physical, execution, job) => {
      const last = await execution.upToLastStage(physical);
      const files = await writeFiles(last, shape, job, this.context.settings);
      return {
        result: { files, release: this.runtime.catalog.hold(files.map((file) => file.fileId)) },
        plan: last.plan,
      };
    });
  }

  async #inJob<T>(
    analysed: Plan,
    destination: Destination,
    run: (physical: Plan, execution: QueryExecution, job: Job) => Promise<{ result: T; plan: Plan }>,
  ): Promise<T> {
    const silent = allNodesOf(analysed).some((node) => node.kind === 'local' && node.system);
    const queryId = ++lastQueryId;
    const sql = this.text.trim();
    const report = (physical: Plan, outcome?: Outcome): void => {
      if (silent) return;
      const planTree = loggedPlan(physical, this.context, { outcome });
      const plan = planText(planTree);
      this.finalPlan = outcome && planTree.root.adaptive ? plan : undefined;
      this.runtime.log.emit({
        kind: 'query',
        record: {
          queryId,
          group: this.options.group,
          sql: sql.slice(0, MAX_LOGGED_SQL),
          plan,
          ...(isCloneable(planTree) && { planTree }),
        },
      });
    };
    const releaseInputs = this.#hold(analysed);
    const job = this.#startJob({
      description: this.options.description ?? sql.replace(/\s+/g, ' ').slice(0, 120),
      queryId,
      silent,
    });
    const execution = this.#execution(job, destination);
    try {
      await this.#prepareCaches(analysed, job);
      const { physical } = await this.plan(await this.#runLoops(analysed, job), destination);
      const running = run(physical, execution, job);
      // The initial plan is logged only if the statement is slow or fails, so that a quick one prints just one plan.
      const early = setTimeout(() => report(physical), INITIAL_PLAN_DELAY_MS);
      running.catch(() => report(physical));
      const { result, plan } = await running.finally(() => clearTimeout(early));
      report(physical, execution.outcome(plan));
      job.end();
      return result;
    } catch (error) {
      job.end(error);
      throw error;
    } finally {
      execution.release();
      releaseInputs();
    }
  }

  #startJob(options: Pick<JobOptions, 'description' | 'queryId' | 'silent'>): Job {
    const { group, signal, onAccumulatorUpdates } = this.options;
    throwIfStopped(signal);
    return this.runtime.cluster.startJob({
      ...options,
      group,
      signal,
      onAccumulatorUpdates,
      settings: this.context.settings,
    });
  }

  #execution(job: Job, destination: Destination): QueryExecution {
    return new QueryExecution({
      ...this.context,
      cluster: this.runtime.cluster,
      job,
      writes: destination === 'write',
      inSparkOrder: destination === 'collect' && this.options.inSparkOrder,
      evaluate: (plan) => this.#evaluate(plan),
    });
  }

  /** Keeps the files and caches that a plan reads from going away under it. */
  #hold(plan: Plan): () => void {
    const nodes = allNodesOf(plan);
    const releaseFiles = this.runtime.catalog.hold(
      nodes.flatMap((node) => (node.kind === 'scan' ? node.files.map((file) => file.fileId) : [])),
    );
    const caches = cachesIn(plan);
    for (const cache of caches) cache.retain();
    return () => {
      releaseFiles();
      for (const cache of caches) cache.release();
    };
  }

  async #prepareCaches(plan: Plan, job: Job): Promise<void> {
    const keepPartitions = !this.context.settings.get(
      'spark.sql.optimizer.canChangeCachedPlanOutputPartitioning',
    );
    for (const cache of cachesIn(plan))
      await cache.prepare(() => this.lineage(cache.plan, job, { keepPartitions }));
  }

  #runLoops(analysed: Plan, job: Job): Promise<Plan> {
    return runUnionLoops(analysed, this.context, async (level, limit) => {
      const execution = this.#execution(job, 'cache');
      try {
        const last = await execution.upToLastStage((await this.plan(level, 'cache')).physical);
        return last.record(await job.collect(last.build([], limit)));
      } finally {
        execution.release();
      }
    });
  }

  /** Runs every stage but the last, and keeps what that one reads. */
  async lineage(analysed: Plan, job: Job, { keepPartitions = false } = {}): Promise<Lineage> {
    const releaseInputs = this.#hold(analysed);
    const execution = this.#execution(job, 'cache');
    const release = (): void => {
      execution.release();
      releaseInputs();
    };
    try {
      await this.#prepareCaches(analysed, job);
      const { physical } = await this.plan(await this.#runLoops(analysed, job), 'cache');
      return { last: await execution.upToLastStage(physical, { keepPartitions }), release };
    } catch (error) {
      release();
      throw error;
    }
  }

  async #evaluate(plan: Plan): Promise<Value[][]> {
    const job = this.#startJob({ description: 'Planning', silent: true });
    try {
      const builder = new StageBuilder({ ...this.context, subqueries: new Map() }, false);
      const { output } = await job.collect(builder.build(plan, 'Planning'));
      return output.flatMap(rowsOf);
    } finally {
      job.end();
    }
  }
}

function cachesIn(plan: Plan): CachedTable[] {
  return [
    ...new Set(
      allNodesOf(plan).flatMap((node) =>
        node.kind === 'cached' && node.data instanceof CachedTable ? [node.data] : [],
      ),
    ),
  ];
}
