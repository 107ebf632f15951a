import { expect, test } from 'vitest';
import { rowOrder } from './row-order';

test('null sorts below and NaN above all else, and ties keep their order', () => {
  const keys = [2, NaN, null, 2n ** 60n, 2, -Infinity];
  expect([...rowOrder(keys, false)]).toEqual([2, 5, 0, 4, 3, 1]);
  expect([...rowOrder(keys, true)]).toEqual([1, 3, 0, 4, 5, 2]);
});
