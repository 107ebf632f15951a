import type { Settings } from '../../core/settings/settings';
import { conjuncts } from '../../sql/plan/build';
import type { Expr } from '../../contract/plan/expression';
import { isCall } from '../../sql/plan/expression-tree';
import type { Plan } from '../../contract/plan/nodes';
import { transformUp } from '../../sql/plan/plan-tree';

const RANKS = ['row_number', 'rank', 'dense_rank'];
const MIRRORED: Readonly<Record<string, string>> = { '<': '>', '<=': '>=', '>': '<', '>=': '<=', '=': '=' };

/** For a top N per group, each map task keeps only its own top N, so that far fewer rows are shuffled. */
export function inferWindowGroupLimits(plan: Plan, settings: Settings): Plan {
  const threshold = settings.get('spark.sql.optimizer.windowGroupLimitThreshold');
  return transformUp(plan, (node) => {
    if (node.kind !== 'filter' || node.child.kind !== 'window') return node;
    const window = node.child;
    if (!window.functions.every(({ expr }) => RANKS.includes(expr.call.name))) return node;
    for (const { attribute, expr: rank } of window.functions) {
      const limit = Math.min(...conjuncts(node.condition).map((term) => upperBound(term, attribute.id)));
      if (limit > threshold) continue;
      return {
        ...node,
        child: {
          ...window,
          child: { kind: 'window-group-limit', child: window.child, rank, limit: Math.max(0, limit) },
        },
      };
    }
    return node;
  });
}

function upperBound(term: Expr, id: number): number {
  if (!isCall(term, ...Object.keys(MIRRORED))) return Infinity;
  const flipped = term.args[0].kind === 'literal';
  const [column, bound] = flipped ? term.args.toReversed() : term.args;
  const operator = flipped ? MIRRORED[term.name] : term.name;
  if (
    column.kind !== 'attribute' ||
    column.id !== id ||
    bound.kind !== 'literal' ||
    typeof bound.value !== 'number'
  )
    return Infinity;
  return operator === '<' ? bound.value - 1 : operator.startsWith('>') ? Infinity : bound.value;
}
