import { RowError } from '../../core/row-error';

/**
 * An array's positions, from 1, sorted by a comparator's answer for each pair. V8 sorts as Java does, with Timsort, so
 * even a comparator that is not consistent gives Spark's order there.
 */
export function comparatorOrder(answers: readonly (readonly (number | null)[])[]): number[] {
  const compare = (a: number, b: number): number => {
    const answer = answers[a - 1][b - 1];
    if (answer === null)
      throw new RowError('COMPARATOR_RETURNS_NULL', 'The comparator of array_sort gave NULL.');
    return answer;
  };
  return answers.map((_, i) => i + 1).sort(compare);
}
