import type { Plan } from '../contract/plan/nodes';
import { outputOf } from '../sql/plan/plan-tree';

/**
 * Equal for two plans of one query that give the same rows, whatever ids their columns have. It walks every
 * property that it does not know to be irrelevant, so that a new one can only make plans differ.
 */
export function fingerprinter(): (plan: Plan) => string {
  const identities = new Map<unknown, number>();
  const numberIn = (numbers: Map<unknown, number>, thing: unknown): number =>
    numbers.get(thing) ?? numbers.set(thing, numbers.size).size - 1;

  return (plan) => {
    const columns = new Map<unknown, number>();
    return JSON.stringify(plan, function (this: { kind?: string }, key, value: unknown): unknown {
      // A binding follows from the call's name and arguments.
      if (
        key === 'binding' ||
        key === 'written' ||
        (key === 'id' && this.kind === 'join') ||
        (key === 'joinId' && this.kind === 'broadcast')
      )
        return undefined;
      if (key === 'table' || key === 'definition' || key === 'data') return numberIn(identities, value);
      if (typeof value === 'bigint' || typeof value === 'number')
        return Object.is(value, -0) ? 'n-0' : `n${value}`;
      const node = value as
        Plan | { kind: 'attribute' | 'variable' | 'subquery'; id: number } | null | undefined;
      switch (node?.kind) {
        case 'attribute':
        case 'variable':
          return { column: numberIn(columns, node.id) };
        case 'subquery':
          return { subquery: node.id };
        case 'stage':
          return [node.exchange.kind, node.outputId, node.read, outputOf(node)];
        default:
          return value;
      }
    });
  };
}
