import { ShufflebookError } from '../../core/errors';
import { reason } from '../../core/reason';
import { preview } from '../../contract/rdd/plain-data';

const MAX_PARTITIONS = 10_000;

export function check(valid: boolean, operator: string, needed: string, got: unknown): void {
  if (!valid)
    throw new ShufflebookError(
      'parameter',
      reason('INVALID_ARGUMENT', '{operator} needs {needed}, but got {got}.', {
        operator,
        needed,
        got: preview(got),
      }),
    );
}

export function partitionCount(count: number, operator: string): number {
  const valid = Number.isInteger(count) && count >= 1 && count <= MAX_PARTITIONS;
  check(valid, operator, 'a number of partitions from 1 to 10,000', count);
  return count;
}

export function optionalCount(count: number | undefined, operator: string): number | undefined {
  return count === undefined ? undefined : partitionCount(count, operator);
}

export type ByName<T> = Readonly<Record<string, T>> | ReadonlyMap<string, T>;

export function entriesOf<T>(given: ByName<T>): [string, T][] {
  return given instanceof Map ? [...given] : Object.entries(given);
}
