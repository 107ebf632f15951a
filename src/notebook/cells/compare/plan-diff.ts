import { diffArrays } from 'diff';
import { operatorsOf, withoutExpressionIds, type QueryRecord } from '../../../engine';

export interface DiffLine {
  readonly side: 'left' | 'right' | 'both';
  readonly text: string;
}

export const SIGNS = { left: '−', right: '+', both: ' ' };

/** The final plans' operators, matched whatever their ids, depth and row counts. */
export function planDiff(left: readonly QueryRecord[], right: readonly QueryRecord[]): DiffLine[] {
  const comparator = (a: string, b: string): boolean => a.trimStart() === b.trimStart();
  return diffArrays(left.flatMap(linesOf), right.flatMap(linesOf), { comparator }).flatMap(
    ({ added, removed, value }) =>
      value.map((text): DiffLine => ({ side: added ? 'right' : removed ? 'left' : 'both', text })),
  );
}

function linesOf({ plan, planTree }: QueryRecord): string[] {
  const lines = planTree
    ? operatorsOf(planTree)
        .filter(({ operator }) => !operator.stage)
        .map(({ operator: { name, detail }, depth }) => `${' '.repeat(depth)}${name}${detail}`)
    : plan.trimEnd().split('\n');
  return lines.map(withoutExpressionIds);
}
