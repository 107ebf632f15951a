import { expect, test } from 'vitest';
import { difference, isOrdered } from './answers';

const ours = [
  ['a', 0.1 + 0.2, 1e12],
  [null, '25.522006', 0],
];
const theirs = [
  ['a', '0.3', '1000000000000'],
  [null, '25.5220058', '0'],
];

test('fractions may differ by rounding, and rows in no order by their order', () => {
  expect(difference(ours, theirs, true)).toBeUndefined();
  expect(difference(ours, theirs.toReversed(), false)).toBeUndefined();
});

test.each([
  ['the order', theirs.toReversed()],
  ['a missing row', theirs.slice(1)],
  ['a further column', theirs.map((row) => [...row, '1'])],
  ['a fraction', theirs.with(0, ['a', '0.30001', '1000000000000'])],
  ['one in a large count', theirs.with(0, ['a', '0.3', '1000000000001'])],
  ['null for zero', theirs.with(1, [null, '25.522006', null])],
])('%s is a difference', (_, rows) => {
  expect(difference(ours, rows, true)).toBeDefined();
});

test("a window's order is not the query's", () => {
  expect(isOrdered('SELECT a FROM t ORDER BY a DESC LIMIT 3')).toBe(true);
  expect(isOrdered('SELECT rank() OVER (ORDER BY a) FROM t')).toBe(false);
});
