// Runs recursive CTEs before the query that reads them. Each level is a query on the executors, and the driver holds
// the rows in between.
import type { Batch } from '../../batch/batch';
import { concatBatches, sliceBatch } from '../../batch/concat';
import { batchBytes } from '../../batch/layout';
import { ShufflebookError } from '../../core/errors';
import { reason } from '../../core/reason';
import type { Expr } from '../../contract/plan/expression';
import type { Plan, UnionLoop } from '../../contract/plan/nodes';
import { DRIVER_ROWS, type SourceDefinition } from '../../contract/query';
import type { ScalarBinding } from '../../functions/binding/binding';
import { leafParallelism, type PlanContext } from '../../planner/context';
import { partsOf, replaceUp } from '../../sql/plan/expression-tree';
import {
  allNodesOf,
  childrenOf,
  expressionsOf,
  loopPlansOf,
  mapChildren,
  mapExpressions,
  transformUp,
} from '../../sql/plan/plan-tree';

const LEVEL_LIMIT = 'spark.sql.cteRecursionLevelLimit';
const ROW_LIMIT = 'spark.sql.cteRecursionRowLimit';
const MIN_ROWS_PER_TASK = 10_000;

/** Runs a plan without loops. Each of its last tasks gives at most `limit` rows. */
type Collect = (plan: Plan, limit: number) => Promise<Batch[]>;

/** The plan with the rows of its recursive CTEs in their places. */
export async function runUnionLoops(root: Plan, context: PlanContext, collect: Collect): Promise<Plan> {
  /** No more than `wanted` of the plan's rows will be read, which is what ends a recursion without a condition. */
  async function visit(plan: Plan, wanted = Infinity): Promise<Plan> {
    if (!allNodesOf(plan).some((node) => loopPlansOf(node).length > 0)) return plan;
    if (plan.kind === 'source' && plan.loop)
      return { ...plan, loop: undefined, definition: await iterate(plan.name, plan.loop, wanted) };
    const children: Plan[] = [];
    for (const child of childrenOf(plan)) children.push(await visit(child, wantedBelow(plan, wanted)));
    const subqueries = new Map<number, Plan>();
    for (const { id, plan: inner } of partsOf('subquery', expressionsOf(plan)))
      if (!subqueries.has(id)) subqueries.set(id, await visit(inner));
    return mapParts(
      mapChildren(plan, (_, i) => children[i]),
      (part) => (part.kind === 'subquery' ? { ...part, plan: subqueries.get(part.id) ?? part.plan } : part),
    );
  }

  async function iterate(name: string, loop: UnionLoop, wanted: number): Promise<SourceDefinition> {
    const { settings } = context;
    const orEndless = (limit: number): number => (limit < 0 ? Infinity : limit);
    const maxLevel = orEndless(loop.maxLevel ?? settings.get(LEVEL_LIMIT));
    const maxRows = Number.isFinite(wanted) ? Infinity : orEndless(settings.get(ROW_LIMIT));
    const types = loop.previous.schema.map(({ type }) => type);
    const source = (batch: Batch): SourceDefinition => ({
      source: DRIVER_ROWS,
      schema: loop.previous.schema,
      partitions: sliced(batch, leafParallelism(context)),
      estimatedBytes: batchBytes(batch),
    });
    const step = await visit(loop.step);
    const levels: Batch[] = [];
    let next = await visit(loop.anchor);
    for (let rows = 0; rows < wanted;) {
      const level = concatBatches(types, await collect(next, Math.min(wanted, maxRows + 1) - rows));
      if (level.length === 0) break;
      rows += level.length;
      if (levels.length >= maxLevel)
        throw tooMany('RECURSION_LEVEL_LIMIT_EXCEEDED', name, maxLevel, 'levels', LEVEL_LIMIT);
      if (rows > maxRows) throw tooMany('RECURSION_ROW_LIMIT_EXCEEDED', name, maxRows, 'rows', ROW_LIMIT);
      next = stepOver(step, loop.previous, source(level), levels.length);
      levels.push(level);
    }
    return source(concatBatches(types, levels));
  }

  return visit(root);
}

function wantedBelow(plan: Plan, wanted: number): number {
  if (plan.kind === 'limit') return Math.min(wanted, plan.count ?? Infinity) + plan.offset;
  return ['project', 'alias', 'hint', 'union'].includes(plan.kind) ? wanted : Infinity;
}

function mapParts(node: Plan, change: (part: Expr) => Expr): Plan {
  return mapExpressions(node, (expr) => replaceUp(expr, change));
}

/** The step over one level's rows. As in Spark, its random functions get other seeds at each level. */
function stepOver(step: Plan, previous: SourceDefinition, level: SourceDefinition, seedShift: number): Plan {
  return transformUp(step, (node) => {
    if (node.kind === 'source' && node.definition === previous) return { ...node, definition: level };
    return mapParts(node, (part) => {
      if (part.kind === 'subquery') return { ...part, plan: stepOver(part.plan, previous, level, seedShift) };
      if (part.kind !== 'call' || !part.binding.nondeterministic) return part;
      const sql: ScalarBinding['sql'] = (args, site) => part.binding.sql(args, { ...site, seedShift });
      return { ...part, binding: { ...part.binding, sql } };
    });
  });
}

function sliced(batch: Batch, most: number): Batch[] {
  const count = Math.min(most, Math.floor(batch.length / MIN_ROWS_PER_TASK));
  if (count < 2) return [batch];
  const start = (i: number): number => Math.floor((i * batch.length) / count);
  return Array.from({ length: count }, (_, i) => sliceBatch(batch, start(i), start(i + 1)));
}

function tooMany(code: string, name: string, limit: number, what: string, setting: string): ShufflebookError {
  return new ShufflebookError(
    'execution',
    reason(
      code,
      'The recursive `{name}` has more than {limit} {what}. End it with a condition or a LIMIT, or raise {setting}.',
      { name, limit: limit.toLocaleString('en'), what, setting },
    ),
  );
}
