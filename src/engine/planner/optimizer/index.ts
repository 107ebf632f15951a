import { didYouMean } from '../../core/suggest';

import { partsOf, replace } from '../../sql/plan/expression-tree';
import type { Plan } from '../../contract/plan/nodes';
import { expressionsOf, mapExpressions, nodesOf, transformUp } from '../../sql/plan/plan-tree';
import type { Evaluate, PlanContext } from '../context';
import { reorderByCost } from './cost-based-reorder';
import { collapseProjects, collapseRepartitions, eliminateSorts } from './collapse';
import { pruneColumns } from './column-pruning';
import { foldConstants } from './constant-folding';
import { inferFilters } from './infer-filters';
import { eliminateOuterJoins } from './outer-joins';
import { prunePartitions } from './partition-pruning';
import { addPruningSubqueries } from './pruning-subqueries';
import { pushDownPredicates } from './pushdown';
import { checkCartesianProducts, pushSemiJoins, reorderJoins } from './reorder-joins';
import { simplifyBooleans } from './simplify';
import { rewriteSubqueries } from './subqueries';
import { inferWindowGroupLimits } from './window-group-limit';

/** The rules that `spark.sql.optimizer.excludedRules` can name, with or without Spark's package. */
export const RULE_NAMES = [
  'ConstantFolding',
  'BooleanSimplification',
  'PushDownPredicates',
  'EliminateOuterJoin',
  'ReorderJoin',
  'PushLeftSemiLeftAntiThroughJoin',
  'InferFiltersFromConstraints',
  'PruneFileSourcePartitions',
  'PartitionPruning',
  'CostBasedJoinReorder',
  'InferWindowGroupLimit',
  'EliminateSorts',
  'CollapseRepartition',
  'ColumnPruning',
  'CollapseProject',
] as const;

export type RuleName = (typeof RULE_NAMES)[number];

export function excludedRules({ settings, warnings }: PlanContext): Set<string> {
  const listed = settings.get('spark.sql.optimizer.excludedRules').split(',');
  const names = listed.map((name) => name.slice(name.lastIndexOf('.') + 1).trim()).filter(Boolean);
  for (const name of names.filter((given) => !RULE_NAMES.some((known) => known === given))) {
    warnings.add(`There is no optimizer rule ${name} to exclude here.${didYouMean(name, RULE_NAMES)}`);
  }
  return new Set(names);
}

export async function optimize(analysed: Plan, context: PlanContext, evaluate: Evaluate): Promise<Plan> {
  const { settings } = context;
  const excluded = excludedRules(context);
  let plan = rewriteSubqueries(analysed, {
    countBug: settings.get(
      'spark.sql.optimizer.decorrelateExistsSubqueryLegacyIncorrectCountHandling.enabled',
    ),
    nullInEmptyList: settings.get('spark.sql.legacy.nullInEmptyListBehavior'),
  });
  plan = await optimizeSubqueries(plan, context, evaluate);

  const apply = (name: RuleName, rule: (before: Plan) => Plan): boolean => {
    const before = plan;
    if (!excluded.has(name)) plan = rule(plan);
    return plan !== before;
  };
  const pushFilters = (): void => {
    do apply('PushDownPredicates', pushDownPredicates);
    while (apply('EliminateOuterJoin', eliminateOuterJoins));
  };

  apply('CollapseProject', collapseProjects);
  if (!excluded.has('ConstantFolding')) plan = await foldConstants(plan, evaluate);
  apply('BooleanSimplification', simplifyBooleans);
  pushFilters();
  apply('ReorderJoin', reorderJoins);
  if (
    settings.get('spark.sql.constraintPropagation.enabled') &&
    apply('InferFiltersFromConstraints', inferFilters)
  ) {
    pushFilters();
    apply('BooleanSimplification', simplifyBooleans);
  }
  if (!excluded.has('PruneFileSourcePartitions'))
    plan = await prunePartitions(plan, evaluate, settings.get('spark.sql.parquet.filterPushdown'));
  if (settings.get('spark.sql.cbo.enabled') && settings.get('spark.sql.cbo.joinReorder.enabled')) {
    // An order's cost counts bytes, so columns that are never read must be gone by now.
    apply('ColumnPruning', pruneColumns);
    apply('CostBasedJoinReorder', (before) => reorderByCost(before, settings));
  }
  apply('PushLeftSemiLeftAntiThroughJoin', pushSemiJoins);
  apply('InferWindowGroupLimit', (before) => inferWindowGroupLimits(before, settings));
  apply('EliminateSorts', eliminateSorts);
  apply('CollapseRepartition', collapseRepartitions);
  apply('ColumnPruning', pruneColumns);
  apply('CollapseProject', collapseProjects);
  apply('PartitionPruning', (before) => addPruningSubqueries(before, settings));
  if (!settings.get('spark.sql.crossJoin.enabled')) checkCartesianProducts(plan);
  return plan;
}

/** What subqueries remain are scalar and uncorrelated, and each runs on its own before the query. */
async function optimizeSubqueries(plan: Plan, context: PlanContext, evaluate: Evaluate): Promise<Plan> {
  const optimized = new Map<number, Plan>();
  for (const { id, plan: inner } of partsOf('subquery', nodesOf(plan).flatMap(expressionsOf))) {
    if (!optimized.has(id)) optimized.set(id, await optimize(inner, context, evaluate));
  }
  return transformUp(plan, (node) =>
    mapExpressions(node, (expr) =>
      replace(expr, (part) =>
        part.kind === 'subquery' ? { ...part, plan: optimized.get(part.id) ?? part.plan } : undefined,
      ),
    ),
  );
}
