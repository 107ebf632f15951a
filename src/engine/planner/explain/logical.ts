import { partsOf } from '../../sql/plan/expression-tree';
import type { Plan } from '../../contract/plan/nodes';
import { childrenOf, expressionsOf, loopPlansOf, outputOf } from '../../sql/plan/plan-tree';
import type { Estimator } from '../statistics/estimator';
import { countText, list, type TreeNode } from './tree';
import { bytesText } from '../../core/size-text';
import type { Wording } from './wording';

/** With an estimator, each line ends with the operator's estimated size. */
export function logicalTree(plan: Plan, words: Wording, estimator?: Estimator): TreeNode {
  const [name, detail] = describeOperator(plan, words);
  const estimate = estimator?.of(plan);
  const rows = estimate?.rows === undefined ? '' : `, rowCount=${countText(estimate.rows)}`;
  const subqueries = partsOf('subquery', expressionsOf(plan)).map((subquery) => ({
    name: 'Subquery',
    detail: ` #${subquery.id}`,
    children: [logicalTree(subquery.plan, words, estimator)],
  }));
  return {
    name,
    detail: detail + (estimate ? `, Statistics(sizeInBytes=${bytesText(estimate.bytes)}${rows})` : ''),
    children: [
      ...subqueries,
      ...[...childrenOf(plan), ...loopPlansOf(plan)].map((child) => logicalTree(child, words, estimator)),
    ],
  };
}

/** Physical plans use these too, for the operators that Spark names alike in both. */
export function describeOperator(plan: Plan, words: Wording): [name: string, detail: string] {
  const output = words.exprs(outputOf(plan));
  switch (plan.kind) {
    case 'scan':
      return [
        'Relation',
        ` ${plan.table.name}${output} arrow${plan.partitionFilters.length > 0 ? `, PartitionFilters: ${words.exprs(plan.partitionFilters)}` : ''}`,
      ];
    case 'source':
      return [plan.loop ? 'UnionLoop' : 'Relation', ` ${plan.name}${output}`];
    case 'cached':
      return ['InMemoryRelation', ` ${plan.data.name} ${output}`];
    case 'local':
      if (plan.output.length === 0 && plan.rows.length === 1) return ['OneRowRelation', ''];
      return ['LocalRelation', ` ${plan.rows.length === 0 ? '<empty>, ' : ''}${output}`];
    case 'range':
      return ['Range', ` (${plan.start}, ${plan.end}, step=${plan.step}, splits=${plan.splits})`];
    case 'project':
      return ['Project', ` ${words.columns(plan.columns)}`];
    case 'filter':
      return plan.sample
        ? ['Sample', ` 0.0, ${plan.sample.fraction}, false, ${plan.sample.seed}`]
        : ['Filter', ` ${words.expr(plan.condition)}`];
    case 'aggregate':
      return [
        'Aggregate',
        ` ${words.exprs(plan.groups.map(({ expr }) => expr))}, ${words.columns([...plan.groups, ...plan.aggregates])}`,
      ];
    case 'expand':
      return ['Expand', ` ${list(plan.projections.map((row) => words.exprs(row)))}, ${output}`];
    case 'generate':
      return [
        'Generate',
        ` ${plan.name}(${words.exprs(plan.args).slice(1, -1)}), ${plan.outer}, ${words.exprs(plan.generated)}`,
      ];
    case 'window':
      return ['Window', ` ${words.columns(plan.functions)}`];
    case 'window-group-limit':
      return [
        'WindowGroupLimit',
        ` ${words.exprs(plan.rank.partitionBy)}, ${words.orders(plan.rank.orderBy)}, ${plan.rank.call.name}(), ${plan.limit}`,
      ];
    case 'join':
      return [
        plan.parameters ? 'LateralJoin' : 'Join',
        ` ${words.joinType(plan)}${plan.condition ? `, ${words.expr(plan.condition)}` : ''}`,
      ];
    case 'sort':
      return ['Sort', ` ${words.orders(plan.orders)}, ${plan.scope === 'global'}`];
    case 'limit':
      return plan.count === undefined
        ? ['Offset', ` ${plan.offset}`]
        : ['GlobalLimit', ` ${plan.count}${plan.offset > 0 ? `, offset ${plan.offset}` : ''}`];
    case 'repartition': {
      const count = plan.partitions ? [plan.partitions] : [];
      if (plan.method === 'rebalance')
        return ['RebalancePartitions', ` ${[words.exprs(plan.keys), ...count].join(', ')}`];
      if (plan.keys.length > 0)
        return ['RepartitionByExpression', ` ${[words.exprs(plan.keys), ...count].join(', ')}`];
      return ['Repartition', ` ${[...count, plan.method === 'shuffle'].join(', ')}`];
    }
    case 'alias':
      return ['SubqueryAlias', ` ${plan.name}`];
    case 'hint':
      return ['ResolvedHint', ` (strategy=${plan.strategy})`];
    case 'union':
      return ['Union', ''];
    default:
      throw new Error(`${plan.kind} is not a logical operator`);
  }
}
