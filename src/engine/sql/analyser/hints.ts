import type * as Ast from '../../contract/ast';
import { reason } from '../../core/reason';
import type { HintedStrategy, Plan, Repartition } from '../../contract/plan/nodes';
import { mapChildren } from '../plan/plan-tree';
import { didYouMean } from '../../core/suggest';
import { constantInteger } from './constants';
import { analysisError, sameName, type Context } from './context';
import { resolve, type Scope } from './expressions';

const JOIN_HINTS: ReadonlyMap<string, HintedStrategy> = new Map([
  ['BROADCAST', 'broadcast'],
  ['BROADCASTJOIN', 'broadcast'],
  ['MAPJOIN', 'broadcast'],
  ['MERGE', 'merge'],
  ['SHUFFLE_MERGE', 'merge'],
  ['MERGEJOIN', 'merge'],
  ['SHUFFLE_HASH', 'shuffle_hash'],
  ['SHUFFLE_REPLICATE_NL', 'shuffle_replicate_nl'],
]);

const PARTITIONING_HINTS: ReadonlyMap<string, Repartition['method']> = new Map([
  ['REPARTITION', 'shuffle'],
  ['REPARTITION_BY_RANGE', 'range'],
  ['COALESCE', 'coalesce'],
  ['REBALANCE', 'rebalance'],
]);

export const MAX_PARTITIONS = 10_000;

/** Marks the relations that join hints name. Of two hints for one relation, the earlier ends up outermost and wins. */
export function applyJoinHints(plan: Plan, hints: readonly Ast.Hint[], { warnings }: Context): Plan {
  return hints.reduceRight((child, hint): Plan => {
    const strategy = JOIN_HINTS.get(hint.name);
    if (!strategy) {
      const known = [...JOIN_HINTS.keys(), ...PARTITIONING_HINTS.keys()];
      if (!known.includes(hint.name))
        warnings.add(`The hint ${hint.name} is unknown, and was ignored.${didYouMean(hint.name, known)}`);
      return child;
    }
    if (hint.args.length === 0) return { kind: 'hint', child, strategy };
    return hint.args.reduce((marked, arg) => {
      const name =
        arg.kind === 'name'
          ? arg.parts[arg.parts.length - 1]
          : arg.kind === 'literal'
            ? String(arg.value)
            : arg.text;
      const seen: string[] = [];
      const mark = (node: Plan): Plan => {
        const named = withoutHints(node);
        if (named.kind !== 'alias') return mapChildren(node, mark);
        seen.push(named.name);
        return sameName(named.name, name) ? { kind: 'hint', child: node, strategy } : node;
      };
      const result = mark(marked);
      if (result === marked)
        warnings.add(
          `The hint ${hint.name} names \`${name}\`, which is not in FROM, and was ignored.${didYouMean(name, seen)}`,
        );
      return result;
    }, child);
  }, plan);
}

function withoutHints(plan: Plan): Plan {
  return plan.kind === 'hint' ? withoutHints(plan.child) : plan;
}

export function applyPartitioningHints(plan: Plan, hints: readonly Ast.Hint[], scope: Scope): Plan {
  return hints.reduceRight((child, hint): Plan => {
    const method = PARTITIONING_HINTS.get(hint.name);
    if (!method) return child;
    const counted = hint.args.length > 0 && hint.args[0].kind !== 'name';
    const partitions = counted
      ? Number(constantInteger(hint.args[0], scope.context, 'The number of partitions', 1n))
      : undefined;
    const keys = hint.args.slice(counted ? 1 : 0).map((arg) => resolve(arg, scope));
    if ((partitions ?? 0) > MAX_PARTITIONS)
      throw analysisError(
        hint.position,
        reason('INVALID_HINT', 'There can be at most {limit} partitions.', { limit: MAX_PARTITIONS }),
      );
    if (method === 'coalesce' && (!counted || keys.length > 0))
      throw analysisError(hint.position, reason('INVALID_HINT', 'COALESCE takes one number of partitions.'));
    if (method === 'range' && keys.length === 0)
      throw analysisError(hint.position, reason('INVALID_HINT', 'REPARTITION_BY_RANGE needs a column.'));
    if (keys.some((key) => key.kind !== 'attribute'))
      throw analysisError(
        hint.position,
        reason('INVALID_HINT', '{name} takes a number and columns, not expressions.', { name: hint.name }),
      );
    return { kind: 'repartition', child, method, keys, partitions };
  }, plan);
}
