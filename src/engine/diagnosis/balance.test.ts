import { expect, test } from 'vitest';
import { balanceOf, ratioFigure } from './balance';

test.each([
  [[10, 10, 10], { largest: 10, typical: 10, ratio: 1 }],
  [[10, 90], { largest: 90, typical: 10, ratio: 9 }],
  [[0, 0, 0, 0, 10, 62, 30], { largest: 62, typical: 20, ratio: 3.1 }],
  [[2, 5000], { largest: 5000, typical: 2, ratio: 2500 }],
  [[70], { largest: 70, typical: 0 }],
  [[0, 70, 0], { largest: 70, typical: 0 }],
  [[], { largest: 0, typical: 0 }],
])('the balance of %j', (rows, expected) => expect(balanceOf(rows)).toEqual(expected));

test('a ratio has a decimal only below 100', () =>
  expect([3.14, 2500].map(ratioFigure)).toEqual(['3.1', '2,500']));
