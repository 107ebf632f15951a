import { expect, test } from 'vitest';
import { balanceOf } from './balance';

test.each([
  [[10, 10, 10], { largest: 10, typical: 10, ratio: 1, text: '1.0× the median' }],
  [[10, 90], { largest: 90, typical: 10, ratio: 9, text: '9.0× the median' }],
  [[0, 0, 0, 0, 10, 62, 30], { largest: 62, typical: 20, ratio: 3.1, text: '3.1× the median' }],
  [[2, 5000], { largest: 5000, typical: 2, ratio: 2500, text: '2,500× the median' }],
  [[70], { largest: 70, typical: 0, text: 'all rows in one task' }],
  [[0, 70, 0], { largest: 70, typical: 0, text: 'all rows in one task' }],
  [[], { largest: 0, typical: 0, text: 'no rows' }],
])('the balance of %j', (rows, expected) => expect(balanceOf(rows)).toEqual(expected));
