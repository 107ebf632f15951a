import { expect, test } from 'vitest';
import { mostTravelledPath, transitionsOf } from './paths';

const path = (...rows) =>
  mostTravelledPath(transitionsOf(rows.map(([from_page, to_page, pv]) => ({ from_page, to_page, pv }))));

test('the most travelled path passes over reloads, returns and pages that a flow cannot name', () => {
  expect(path([1, 3, 2], [0, 0, 99], [0, 1, 9], [1, 0, 8], [1, 'a,b', 7], [1, 2, 5])).toEqual([
    '0',
    '1',
    '2',
  ]);
});

test('without a step between two pages there is no path', () => {
  expect(path([1, 1, 4])).toEqual([]);
});
