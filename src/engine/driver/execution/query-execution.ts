// Runs a physical plan's exchanges from the leaves up, with adaptive replanning in between.
import type { Batch } from '../../batch/batch';
import { reason } from '../../core/reason';
import { concatBatches } from '../../batch/concat';
import { batchBytes } from '../../batch/layout';
import type { Value } from '../../core/types';
import { rowsOf } from '../../batch/values';
import { ShufflebookError } from '../../core/errors';
import { adaptReads, replan } from '../../planner/adaptive';
import { sum } from '../../planner/statistics/stage-sizes';
import type { Evaluate, PlanContext } from '../../planner/context';
import { wordingFor, type Outcome } from '../../planner/explain';
import { stageName } from '../../planner/explain/physical';
import { fingerprinter } from '../../planner/fingerprint';
import { matchingFiles, waitsForSubquery } from '../../planner/optimizer/partition-pruning';
import { MORE_THAN_ONE_ROW } from '../../planner/optimizer/subqueries';
import { planPhysically, subqueriesOf } from '../../planner/physical';
import { sortAsSpark } from '../../planner/stages/row-order';
import { StageBuilder, type ExtraColumn } from '../../planner/stages/stage-builder';
import type { Cluster, Job, StageResult } from '../scheduler/cluster';
import type { Fragment, StageSpec } from '../../contract/stage';
import { call } from '../../sql/plan/build';
import { literal, type Expr, type Literal } from '../../contract/plan/expression';
import { replace } from '../../sql/plan/expression-tree';
import type { Plan, Scan } from '../../contract/plan/nodes';
import type { BroadcastExchange, Exchange, QueryStage } from '../../contract/plan/physical-nodes';
import { filter, join, nodesOf, transformDown } from '../../sql/plan/plan-tree';
import { shuffleStage } from './exchanges';

/** By default a stage that scans more rows than this has no row counters: each costs as much as a cheap operator. */
const MAX_COUNTED_ROWS = 1_000_000;

export interface ExecutionContext extends PlanContext {
  readonly cluster: Cluster;
  readonly job: Job;
  readonly evaluate: Evaluate;
  readonly writes: boolean;
  readonly inSparkOrder?: boolean;
}

/** A stage that is ready to run, and the plan that it was made from. */
export interface BuiltStage {
  readonly plan: Plan;
  build(extras?: readonly ExtraColumn[], limit?: number): StageSpec<Fragment>;
  /** Adds what its row counters counted to the plan's figures. */
  record<T>(result: Omit<StageResult<T>, 'stageId'>): T;
  rowsOf(node: Plan): number | undefined;
}

export class QueryExecution {
  readonly #subqueryValues = new Map<number, Literal>();
  readonly #subqueryPlans = new Map<number, Plan>();
  readonly #broadcasts = new Map<number, QueryStage>();
  readonly #exchanges = new Map<string, Promise<QueryStage>>();
  readonly #fingerprint = fingerprinter();
  readonly #rowCounts = new WeakMap<Plan, number>();
  readonly #outputs: { release(): void }[] = [];

  constructor(private readonly context: ExecutionContext) {}

  /** Runs every stage but the last. With `keepPartitions`, the last reads its shuffles as they were written. */
  async upToLastStage(physical: Plan, { keepPartitions = false } = {}): Promise<BuiltStage> {
    await this.#runSubqueries(physical);
    const adaptive = this.context.settings.get('spark.sql.adaptive.enabled');
    let plan = physical;
    // Exchanges run in waves, and not each as soon as it can, so that the plan never depends on which ends first.
    for (let wave = this.#ready(plan); wave.length > 0; wave = this.#ready(plan)) {
      const stages = new Map<Plan, Plan>(
        await Promise.all(
          wave.map(async (exchange) => [exchange, await this.#materialize(exchange)] as const),
        ),
      );
      plan = transformDown(plan, (node) => stages.get(node) ?? node);
      if (adaptive) plan = replan(plan, this.context);
    }
    return this.#stageOf(plan, adaptive && !keepPartitions);
  }

  /** At most `maxRows` of the plan's rows, and the plan as it ran. */
  async collect(physical: Plan, maxRows = Infinity): Promise<{ rows: Value[][]; plan: Plan }> {
    const last = await this.upToLastStage(physical);
    const { plan } = last;
    const take = plan.kind === 'take' && plan.scope === 'collect' ? plan : undefined;
    const offset = take?.offset ?? 0;
    const wanted = offset + Math.min(take?.count ?? Infinity, maxRows);
    const stage = last.build([], Number.isFinite(maxRows) ? wanted : Infinity);
    // A LIMIT reads one partition, and then ever more, until it has its rows.
    const growth = this.context.settings.get('spark.sql.limit.scaleUpFactor');
    const batches: Batch[] = [];
    while (batches.length < stage.tasks.length && sum(batches.map((batch) => batch.length)) < wanted) {
      const count = take?.count === undefined ? stage.tasks.length : Math.max(1, batches.length * growth);
      const tasks = stage.tasks.slice(batches.length, batches.length + count);
      for (const batch of last.record(await this.context.job.collect({ ...stage, tasks })))
        batches.push(batch);
    }
    const rows: Value[][] = [];
    for (const batch of batches) if (rows.length < wanted) for (const row of rowsOf(batch)) rows.push(row);
    const kept = rows.slice(offset, wanted);
    if (take) this.#rowCounts.set(take, kept.length);
    return { rows: kept, plan };
  }

  outcome(plan: Plan): Outcome {
    return { plan, subqueries: this.#subqueryPlans, rowsOf: (node) => this.#rowCounts.get(node) };
  }

  /** Frees its shuffles and broadcasts. */
  release(): void {
    for (const output of this.#outputs.splice(0)) output.release();
  }

  async #runSubqueries(plan: Plan): Promise<void> {
    for (const { id, type, plan: logical } of subqueriesOf(plan)) {
      if (this.#subqueryValues.has(id)) continue;
      const { rows, plan: ran } = await this.collect(planPhysically(logical, 'collect', this.context), 2);
      if (rows.length > 1)
        throw new ShufflebookError('execution', reason('SCALAR_SUBQUERY_TOO_MANY_ROWS', MORE_THAN_ONE_ROW));
      this.#subqueryValues.set(id, literal(type, rows[0]?.[0] ?? null));
      this.#subqueryPlans.set(id, ran);
    }
  }

  /** The exchanges with none below them, whose scans do not wait for a broadcast to prune by. */
  #ready(plan: Plan): (Exchange | BroadcastExchange)[] {
    const isExchange = (node: Plan): node is Exchange | BroadcastExchange =>
      node.kind === 'exchange' || node.kind === 'broadcast';
    const waits = (node: Plan): boolean =>
      isExchange(node) ||
      (node.kind === 'scan' &&
        (node.dynamicFilters ?? []).some(({ joinId }) => !this.#broadcasts.has(joinId)));
    return [...new Set(nodesOf(plan).filter(isExchange))].filter(
      (exchange) => !nodesOf(exchange.child).some(waits),
    );
  }

  async #materialize(exchange: Exchange | BroadcastExchange): Promise<QueryStage> {
    const key = this.#fingerprint(exchange);
    const identical = this.context.settings.get('spark.sql.exchange.reuse')
      ? this.#exchanges.get(key)
      : undefined;
    const running = identical ?? this.#run(exchange);
    this.#exchanges.set(key, running);
    const stage = identical ? { ...(await identical), exchange, reused: true } : await running;
    if (exchange.kind === 'broadcast') this.#broadcasts.set(exchange.joinId, stage);
    return stage;
  }

  async #run(exchange: Exchange | BroadcastExchange): Promise<QueryStage> {
    const { job, cluster, settings } = this.context;
    const built = await this.#stageOf(exchange.child, settings.get('spark.sql.adaptive.enabled'), exchange);
    const common = { kind: 'stage', exchange: { ...exchange, child: built.plan } } as const;
    if (exchange.kind === 'broadcast') {
      const stage = built.build();
      const result = await job.collect(stage);
      const batch = concatBatches(stage.types, built.record(result));
      const broadcast = cluster.broadcast(batch);
      this.#outputs.push(broadcast);
      return {
        ...common,
        outputId: broadcast.broadcastId,
        stageId: result.stageId,
        rows: batch.length,
        bytes: batchBytes(batch),
        blockBytes: [],
      };
    }
    const { stage, layout } = await shuffleStage(exchange, built.build, job, settings);
    const result = await job.shuffle(stage, layout);
    const { shuffleId, blockBytes, blockRows } = built.record(result);
    this.#outputs.push(result.output);
    const total = (blocks: readonly ArrayLike<number>[]): number =>
      sum(blocks.map((map) => sum(Array.from(map))));
    return {
      ...common,
      outputId: shuffleId,
      stageId: result.stageId,
      rows: total(blockRows),
      bytes: total(blockBytes),
      blockBytes,
    };
  }

  async #stageOf(body: Plan, adapt: boolean, exchange?: Exchange | BroadcastExchange): Promise<BuiltStage> {
    const pruned = new Map<Plan, Plan>();
    for (const node of nodesOf(body)) if (node.kind === 'scan') pruned.set(node, await this.#prune(node));
    const scans = transformDown(body, (node) => pruned.get(node) ?? node);
    const plan = adapt ? adaptReads(scans, this.context) : scans;
    const extraSort = this.context.inSparkOrder && !exchange ? sortAsSpark(plan) : undefined;
    const builder = new StageBuilder(
      { ...this.context, subqueries: this.#subqueryValues, extraSort },
      this.context.settings.get('shufflebook.sql.countRows') ??
        sum(nodesOf(plan).map(scannedRows)) <= MAX_COUNTED_ROWS,
    );
    const name = stageName(exchange ? { ...exchange, child: plan } : plan, wordingFor(this.context));
    return {
      plan,
      build: (extras, limit) => builder.build(plan, name, extras, limit),
      record: ({ output, rowCounts }) => {
        for (const [id, node] of builder.counters)
          this.#rowCounts.set(node, (this.#rowCounts.get(node) ?? 0) + (rowCounts.get(id) ?? 0));
        for (const node of nodesOf(plan)) {
          if (node.kind === 'scan') this.#rowCounts.set(node, scannedRows(node));
        }
        for (const data of new Set(
          nodesOf(plan).flatMap((node) => (node.kind === 'cached' ? [node.data] : [])),
        ))
          data.record(rowCounts);
        return output;
      },
      rowsOf: (node) => this.#rowCounts.get(node),
    };
  }

  /** Prunes by what was not known while planning: the values of subqueries and the keys in broadcasts. */
  async #prune(scan: Scan): Promise<Scan> {
    const known = (expr: Expr): Expr =>
      replace(expr, (part) => (part.kind === 'subquery' ? this.#subqueryValues.get(part.id) : undefined));
    const conditions = scan.partitionFilters.filter(waitsForSubquery).map(known);
    const dynamic = scan.dynamicFilters ?? [];
    if (conditions.length + dynamic.length === 0) return scan;
    const restrict = (partitions: Plan): Plan =>
      dynamic.reduce(
        (kept: Plan, { joinId, key, buildKey }) => {
          const broadcast = this.#broadcasts.get(joinId);
          return broadcast ? join('semi', kept, broadcast, [call('=', key, known(buildKey))]) : kept;
        },
        filter(partitions, conditions),
      );
    return { ...scan, files: await matchingFiles(scan, restrict, this.context.evaluate) };
  }
}

function scannedRows(node: Plan): number {
  return node.kind === 'scan' ? sum(node.files.map((file) => file.rows)) : 0;
}
