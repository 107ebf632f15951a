import { typeName } from '../../core/types';
import type { ExplainMode, Query } from '../../contract/ast';
import type { Plan } from '../../contract/plan/nodes';
import { nodesOf, outputOf } from '../../sql/plan/plan-tree';
import type { PlanContext } from '../context';
import { planPhysically, subqueriesOf } from '../physical';
import { Estimator } from '../statistics/estimator';
import { stageCode } from './codegen';
import { logicalTree } from './logical';
import { parsedTree } from './parsed';
import { physicalTree, type RowCounts } from './physical';
import { drawTree, type TreeNode } from './tree';
import { Wording } from './wording';

export interface Plans {
  readonly parsed: Query;
  readonly names: readonly string[];
  readonly analysed: Plan;
  readonly optimized: Plan;
  readonly physical: Plan;
}

/** A query that has run. */
export interface Outcome {
  readonly plan: Plan;
  /** The final plans of its subqueries, by id. */
  readonly subqueries: ReadonlyMap<number, Plan>;
  readonly rowsOf: RowCounts;
}

const LOCAL_ALGORITHM =
  'Note: the strategy decides which rows meet in which task. Inside a task the executor picks the algorithm, so a Sort below a join or a Window is not a step of its own.';

export function wordingFor({ settings }: PlanContext): Wording {
  return new Wording(settings.get('spark.sql.session.timeZone'));
}

export function explain(mode: ExplainMode, plans: Plans, context: PlanContext): string {
  const words = wordingFor(context);
  const section = (title: string, body: string): string => `== ${title} ==\n${body}\n`;
  const physical = explainPhysical(plans.physical, context, undefined, mode === 'formatted');
  switch (mode) {
    case 'extended': {
      const schema = outputOf(plans.analysed).map(({ type }, i) => `${plans.names[i]}: ${typeName(type)}`);
      return [
        section('Parsed Logical Plan', drawTree(parsedTree(plans.parsed))),
        section(
          'Analyzed Logical Plan',
          `${schema.join(', ')}\n${drawTree(logicalTree(plans.analysed, words))}`,
        ),
        section('Optimized Logical Plan', drawTree(logicalTree(plans.optimized, words))),
        physical,
      ].join('\n');
    }
    case 'cost':
      return [
        section(
          'Optimized Logical Plan',
          drawTree(logicalTree(plans.optimized, words, new Estimator(context.settings))),
        ),
        physical,
      ].join('\n');
    case 'codegen': {
      const stages = stageCode(plans.physical, context, words);
      const parts = stages.map(({ name, tasks, code }, i) =>
        section(`Stage ${i + 1} / ${stages.length}: ${name} (first of ${tasks} tasks)`, code),
      );
      const fallback = stages.some(({ hasSteps }) => hasSteps)
        ? ' DuckDB runs a task whose columnar steps decline. SET shufflebook.sql.columnar=false shows its statement.'
        : '';
      return [`Found ${stages.length} stages.${fallback}\n`, ...parts].join('\n');
    }
    default:
      return physical;
  }
}

/** With an outcome it shows the final plan and its row counts, and under adaptive execution the first plan too. */
export function explainPhysical(
  initial: Plan,
  context: PlanContext,
  outcome?: Outcome,
  formatted = false,
): string {
  const words = wordingFor(context);
  const trees = [queryTree(initial, outcome?.plan)];

  function queryTree(first: Plan, last: Plan | undefined): TreeNode {
    const adaptive =
      context.settings.get('spark.sql.adaptive.enabled') &&
      nodesOf(first).some(({ kind }) => kind === 'exchange' || kind === 'broadcast');
    if (!adaptive) return physicalTree(last ?? first, words, outcome?.rowsOf);
    const heading = (name: string, tree: TreeNode): TreeNode => ({
      name,
      detail: '',
      heading: true,
      children: [tree],
    });
    const children = last
      ? [
          heading('== Final Plan ==', physicalTree(last, words, outcome?.rowsOf)),
          heading('== Initial Plan ==', physicalTree(first, words)),
        ]
      : [physicalTree(first, words)];
    return { name: 'AdaptiveSparkPlan', detail: ` isFinalPlan=${last !== undefined}`, children };
  }

  function addSubqueries(plan: Plan): void {
    for (const { id, plan: logical } of subqueriesOf(plan)) {
      const first = planPhysically(logical, 'collect', context);
      trees.push({
        name: 'Subquery',
        detail: ` scalar-subquery#${id}`,
        children: [queryTree(first, outcome?.subqueries.get(id))],
      });
      addSubqueries(first);
    }
  }

  addSubqueries(initial);
  const body = formatted ? numbered(trees, words) : trees.map((tree) => drawTree(tree)).join('\n\n');
  const hasNote = nodesOf(initial).some(({ kind }) => kind === 'join' || kind === 'window');
  return `== Physical Plan ==\n${body}\n${hasNote ? `\n${LOCAL_ALGORITHM}\n` : ''}`;
}

/** An outline of numbered operators, then the details of each. */
function numbered(trees: readonly TreeNode[], words: Wording): string {
  const inOrder = (node: TreeNode): TreeNode[] => [...node.children.flatMap(inOrder), node];
  const nodes = trees.flatMap(inOrder);
  const details = nodes.map(({ name, detail, output }, i) =>
    [
      `(${i + 1}) ${name}`,
      output && `Output [${output.length}]: ${words.exprs(output)}`,
      detail && `Arguments: ${detail.trim()}`,
    ]
      .filter(Boolean)
      .join('\n'),
  );
  return [
    ...trees.map((tree) => drawTree(tree, (node) => `${node.name} (${nodes.indexOf(node) + 1})`)),
    ...details,
  ].join('\n\n');
}
