import { expect, test } from 'vitest';
import { changeOf } from './figure';

test('a count changes by a share, a rate by points, and a rise from zero by its amount', () => {
  expect(changeOf(150, 120)).toEqual({ text: '▲ 25.0%', tone: 'better' });
  expect(changeOf(0, 8)).toEqual({ text: '▼ 100.0%', tone: 'worse' });
  expect(changeOf(0.3, 0.25, { rate: true, lowerIsBetter: true })).toEqual({
    text: '▲ 5.0 pts',
    tone: 'worse',
  });
  expect(changeOf(1200, 0)).toEqual({ text: '▲ 1,200', tone: 'better' });
  expect(changeOf(0, 0)?.tone).toBe('same');
  expect(changeOf(3, null)).toBeUndefined();
});
