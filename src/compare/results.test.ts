import { expect, test } from 'vitest';
import { worded } from '../engine';
import { differenceBetween, resultOf } from './results';

const differ = (a, b) => worded({ text: differenceBetween(resultOf(a), resultOf(b)) }).text;

test('order does not count, and how often a row comes does', () => {
  expect(differ([1, 2, 2], [2, 1, 2])).toBeUndefined();
  expect(differ([1, 2, 2], [1, 1, 2])).toBe('1 of 3 rows missing, 1 extra');
  expect(differ([{ a: 1, b: 2 }], [{ b: 2n, a: 1 }])).toBeUndefined();
  expect(differ(new Map([['a', 1]]), [['a', 1]])).toBeUndefined();
});

test('only fractions have a tolerance', () => {
  expect(
    differ(
      [
        [0.1 + 0.2, 1],
        [0.3, 2],
      ],
      [
        [0.3, 1],
        [0.1 + 0.2, 2],
      ],
    ),
  ).toBeUndefined();
  expect(differ(0.3, 0.30001)).toBeDefined();
  expect(differ(1e15, 1e15 + 1)).toBeDefined();
  expect(differ([null], [0])).toBeDefined();
  const decimal = (text) => ({ columns: ['d'], types: ['decimal(20,3)'], rows: [[text]] });
  expect(differ(decimal('100.000'), 100)).toBeUndefined();
  expect(differ(decimal('10000000000.001'), decimal('10000000000.002'))).toBeDefined();
});

test('what is not data is no result', () => {
  expect(
    resultOf(
      new (class Rdd {
        id = 1;
      })(),
    ),
  ).toBeUndefined();
});
