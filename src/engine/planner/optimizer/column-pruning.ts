import { idsOf, referencesOf } from '../../sql/plan/expression-tree';
import type { Plan } from '../../contract/plan/nodes';
import { expressionsOf, mapChildren, outputIds, outputOf, select } from '../../sql/plan/plan-tree';

type Ids = ReadonlySet<number>;

/** Reads, computes and moves only the columns that the result needs. */
export function pruneColumns(plan: Plan): Plan {
  return select(prune(plan, outputIds(plan)), outputOf(plan));
}

/** The result has the needed columns, and may have others. */
function prune(plan: Plan, needed: Ids): Plan {
  const node = withoutUnused(plan, needed);
  if (node.kind === 'union') {
    const positions = node.output.map(({ id }) => outputOf(plan).findIndex((column) => column.id === id));
    return mapChildren(node, (input) => {
      const kept = positions.map((position) => outputOf(input)[position]);
      return select(prune(input, idsOf(kept)), kept);
    });
  }
  if (node.kind === 'window' && node.functions.length === 0) return prune(node.child, needed);
  const used = idsOf(referencesOf(expressionsOf(node)));
  const replacesColumns = ['project', 'aggregate', 'expand'].includes(node.kind);
  const wanted = replacesColumns ? used : new Set([...needed, ...used]);
  const streams = replacesColumns || node.kind === 'filter' || node.kind === 'hint';
  return mapChildren(node, (child) => {
    const pruned = prune(child, wanted);
    return streams
      ? pruned
      : select(
          pruned,
          outputOf(pruned).filter(({ id }) => wanted.has(id)),
        );
  });
}

function withoutUnused(plan: Plan, needed: Ids): Plan {
  const keep = <T>(list: readonly T[]): T[] => list.filter((_, i) => needed.has(outputOf(plan)[i].id));
  switch (plan.kind) {
    case 'scan':
    case 'source':
    case 'cached':
      return { ...plan, output: keep(plan.output), columns: keep(plan.columns) };
    case 'local':
      return { ...plan, output: keep(plan.output), rows: plan.rows.map(keep) };
    case 'expand':
      return { ...plan, output: keep(plan.output), projections: plan.projections.map(keep) };
    case 'union':
      return { ...plan, output: keep(plan.output) };
    case 'project':
      return { ...plan, columns: keep(plan.columns) };
    case 'aggregate':
      return { ...plan, aggregates: plan.aggregates.filter(({ attribute }) => needed.has(attribute.id)) };
    case 'window':
      return { ...plan, functions: plan.functions.filter(({ attribute }) => needed.has(attribute.id)) };
    default:
      return plan;
  }
}
