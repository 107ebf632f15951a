// A DataFrame's filter and sort. As in Spark, they may use a column or an aggregate that a step before left out.
import { ShufflebookError } from '../../core/errors';
import type * as Ast from '../../contract/ast';
import { named, passOn, type Attribute, type Expr } from '../../contract/plan/expression';
import type { Frame } from '../../contract/frames';
import type { Plan } from '../../contract/plan/nodes';
import { NO_ORGANIZATION } from '../parser/queries';
import { conjuncts } from '../plan/build';
import { referencesOf, usesAny } from '../plan/expression-tree';
import { extend, filter, outputIds, outputOf, select } from '../plan/plan-tree';
import type { Context } from './context';
import { forbid, resolve, resolveCondition, ROW_BY_ROW, type Scope } from './expressions';
import { analyseFrame, selectFrom, type AnalysedFrame, type Operation } from './frames';
import { findColumn } from './names';
import { extractWindows, sortOrder } from './windows';

export function filterFrame(
  { input: frame, condition }: Operation<'filter'>,
  context: Context,
): AnalysedFrame {
  return orOverAggregate(frame, { having: condition }, context, () => {
    const input = analyseFrame(frame, context);
    const expr = forbid(
      resolveCondition(condition, scopeOf(input, context), 'filter'),
      ROW_BY_ROW,
      condition,
      'filter',
    );
    return { ...input, plan: select(filter(exposing(input, [expr]), conjuncts(expr)), outputOf(input.plan)) };
  });
}

export function sortFrame(
  { input: frame, orders, global }: Operation<'sort'>,
  context: Context,
): AnalysedFrame {
  return orOverAggregate(frame, global ? { orderBy: orders } : { sortBy: orders }, context, () => {
    const input = analyseFrame(frame, context);
    const scope = scopeOf(input, context);
    const exprs = orders.map(({ expression }) =>
      forbid(resolve(expression, scope), ['aggregate', 'grouping'], expression, 'a sort'),
    );
    const windows = extractWindows(exposing(input, exprs), exprs, context);
    const keys = exprs
      .map((expr) => windows.rewrite(expr))
      .map((expr, i) => (expr.kind === 'attribute' ? passOn(expr) : named(`_sort${i}`, expr)));
    const plan: Plan = {
      kind: 'sort',
      child: extend(
        windows.plan,
        keys.filter(({ expr }) => expr.kind !== 'attribute'),
      ),
      orders: orders.map((order, i) => sortOrder(order, keys[i].attribute)),
      scope: global ? 'global' : 'local',
    };
    return { ...input, plan: select(plan, outputOf(input.plan)) };
  });
}

/** Over an aggregation, what does not work by itself is tried as its HAVING or ORDER BY. */
function orOverAggregate(
  { operation, seeds }: Frame,
  { having, ...organization }: Partial<Ast.Organization> & Pick<Ast.Select, 'having'>,
  context: Context,
  plain: () => AnalysedFrame,
): AnalysedFrame {
  try {
    return plain();
  } catch (error) {
    const mendable =
      error instanceof ShufflebookError && ['UNRESOLVED_COLUMN', 'MISPLACED_EXPRESSION'].includes(error.code);
    if (!mendable || operation.kind !== 'select' || !operation.groupBy) throw error;
    try {
      const input = analyseFrame(operation.input, context);
      return selectFrom(
        input,
        { ...operation, having },
        { ...NO_ORGANIZATION, ...organization },
        { ...context, seeds },
      );
    } catch {
      throw error;
    }
  }
}

function scopeOf({ plan, columns, below = [] }: AnalysedFrame, context: Context): Scope {
  const find: Scope['find'] = (name) => {
    for (const list of [columns, ...below]) {
      const found = findColumn(list, name, context);
      if (found && (list === columns || widened(plan, referencesOf([found])))) return found;
    }
    return undefined;
  };
  return { context, columns, find };
}

/** The input's plan, which also gives the columns from below that the expressions use. */
function exposing({ plan, below = [] }: AnalysedFrame, exprs: readonly Expr[]): Plan {
  const output = outputIds(plan);
  const missing = referencesOf(exprs).filter((attribute) => !output.has(attribute.id));
  const fromBelow = missing.filter(({ id }) =>
    below.some((list) => list.some(({ expr }) => usesAny(expr, new Set([id])))),
  );
  return widened(plan, fromBelow) ?? plan;
}

const PASSES_COLUMNS: readonly Plan['kind'][] = [
  'filter',
  'sort',
  'hint',
  'repartition',
  'window',
  'generate',
];

function widened(plan: Plan, wanted: readonly Attribute[]): Plan | undefined {
  const output = outputIds(plan);
  const missing = wanted.filter(({ id }) => !output.has(id));
  if (missing.length === 0) return plan;
  if (!('child' in plan) || (plan.kind !== 'project' && !PASSES_COLUMNS.includes(plan.kind)))
    return undefined;
  const child = widened(plan.child, missing);
  if (!child) return undefined;
  return plan.kind === 'project'
    ? { ...plan, child, columns: [...plan.columns, ...missing.map(passOn)] }
    : { ...plan, child };
}
