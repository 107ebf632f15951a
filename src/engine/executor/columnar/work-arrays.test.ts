import { expect, test } from 'vitest';
import { STRING } from '../../core/types';
import { Declined } from './declined';
import { columnOf } from './materialise';
import { constant } from './vector';
import { withTemporaryArrays, ints, setBudget } from './work-arrays';

test('a copy past the budget is declined, except when the result is given out', () => {
  setBudget(50_000);
  const repeated = constant(STRING, 'x'.repeat(1000), 100);
  expect(withTemporaryArrays(() => columnOf(repeated)).values).toHaveLength(100_000);
  expect(() => columnOf(repeated)).toThrow(Declined);
});

test('the arrays of brief work are used again, and others are not', () => {
  setBudget(Infinity);
  const kept = ints(4).fill(7);
  const [first, second] = [1, 2].map(() => withTemporaryArrays(() => ints(4).fill(0).byteOffset));
  expect(second).toBe(first);
  expect([...kept]).toEqual([7, 7, 7, 7]);
});
