import { countOf } from '../../core/count-of';
import { typeName } from '../../core/types';
import type { ExplainMode, Query } from '../../contract/ast';
import type { LoggedPlan, PlanOperator } from '../../contract/logged-plan';
import type { Plan } from '../../contract/plan/nodes';
import { nodesOf, outputOf } from '../../sql/plan/plan-tree';
import type { PlanContext } from '../context';
import { planPhysically, subqueriesOf } from '../physical';
import { Estimator } from '../statistics/estimator';
import { stageCode } from './codegen';
import { logicalTree } from './logical';
import { parsedTree } from './parsed';
import { physicalTree, type RowCounts } from './physical';
import { planText } from './plan-text';
import { drawTree } from './tree';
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
  'the strategy decides which rows meet in which task. Inside a task the executor picks the algorithm, so a Sort below a join or a Window is not a step of its own.';

export function wordingFor({ settings }: PlanContext): Wording {
  return new Wording(settings.get('spark.sql.session.timeZone'));
}

export function explain(mode: ExplainMode, plans: Plans, context: PlanContext): string {
  const words = wordingFor(context);
  const section = (title: string, body: string): string => `== ${title} ==\n${body}\n`;
  const formatted = mode === 'formatted';
  const physical = planText(loggedPlan(plans.physical, context, { withOutput: formatted }), formatted);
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
        section(`Stage ${i + 1} / ${stages.length}: ${name} (first of ${countOf(tasks, 'task')})`, code),
      );
      const fallback = stages.some(({ hasSteps }) => hasSteps)
        ? ' DuckDB runs a task whose columnar steps decline. SET shufflebook.sql.columnar=false shows its statement.'
        : '';
      return [`Found ${countOf(stages.length, 'stage')}.${fallback}\n`, ...parts].join('\n');
    }
    default:
      return physical;
  }
}

/** With an outcome it is the final plan with its row counts, which under adaptive execution holds the initial plan. */
export function loggedPlan(
  initial: Plan,
  context: PlanContext,
  { outcome, withOutput }: { outcome?: Outcome; withOutput?: boolean } = {},
): LoggedPlan {
  const options = { words: wordingFor(context), withOutput };

  function rootOf(first: Plan, last: Plan | undefined): PlanOperator {
    const root = physicalTree(last ?? first, { ...options, rowsOf: outcome?.rowsOf });
    const adaptive =
      context.settings.get('spark.sql.adaptive.enabled') &&
      nodesOf(first).some(({ kind }) => kind === 'exchange' || kind === 'broadcast');
    return adaptive ? { ...root, adaptive: last ? { initialPlan: physicalTree(first, options) } : {} } : root;
  }

  function subqueriesBelow(plan: Plan): PlanOperator[] {
    return subqueriesOf(plan).flatMap(({ id, plan: logical }) => {
      const first = planPhysically(logical, 'collect', context);
      const children = [rootOf(first, outcome?.subqueries.get(id))];
      return [{ name: 'Subquery', detail: ` scalar-subquery#${id}`, children }, ...subqueriesBelow(first)];
    });
  }

  const hasNote = nodesOf(initial).some(({ kind }) => kind === 'join' || kind === 'window');
  return {
    root: rootOf(initial, outcome?.plan),
    subqueries: subqueriesBelow(initial),
    ...(hasNote && { note: LOCAL_ALGORITHM }),
  };
}
