import { diffArrays } from 'diff';
import { planSteps, type QueryRecord } from '../../../engine';

export interface DiffLine {
  readonly side: 'left' | 'right' | 'both';
  readonly text: string;
}

/** The final plans' operators, matched whatever their ids, depth and row counts. */
export function planDiff(left: readonly QueryRecord[], right: readonly QueryRecord[]): DiffLine[] {
  const linesOf = (queries: readonly QueryRecord[]): string[] =>
    queries
      .flatMap(({ plan }) => planSteps(plan))
      .filter(({ stageId }) => stageId === undefined)
      .map(({ depth, name, detail }) => `${' '.repeat(depth)}${name}${detail}`);
  const comparator = (a: string, b: string): boolean => a.trimStart() === b.trimStart();
  return diffArrays(linesOf(left), linesOf(right), { comparator }).flatMap(({ added, removed, value }) =>
    value.map((text): DiffLine => ({ side: added ? 'right' : removed ? 'left' : 'both', text })),
  );
}
