import { expect, test } from 'vitest';
import { MEASURES, type Measure } from '../shared/measures';
import { comparisonOf, figureOf, segmentLines, trendOf, wholeRange } from './trend';

const [users, events, bounces] = ['users', 'events', 'bounce_rate'].map(
  (name) => MEASURES.find(({ column }) => column === name) as Measure,
);
const SPAN = { first_time: '2024-02-05 00:00:00', last_time: '2024-02-06 12:00:00' };

/** Eight segments of falling size. Only the smallest bounces, and nothing happens on the second day. */
const trend = trendOf(
  [null, '(none)', 'c', 'd', 'e', 'f', 'g', 'h'].flatMap((segment, i) => [
    {
      segment,
      period: '2024-02-05',
      events: 80 - 10 * i,
      users: 8 - i,
      sessions: 8 - i,
      bounce_rate: i === 7 ? 1 : 0,
    },
    { segment, period: '2024-02-06', events: 0, users: 0, sessions: 0, bounce_rate: null },
  ]),
  SPAN,
  'day',
);

test('small segments are added up, weighted or left out, as their measure allows', () => {
  expect(trend.segments).toHaveLength(8);
  expect(segmentLines(trend, events).lines.at(-1)).toMatchObject({
    label: 'Other (2 segments)',
    values: [30, 0],
  });
  expect(segmentLines(trend, bounces).lines.at(-1)?.values).toEqual([1 / 3, null]);
  expect(segmentLines(trend, users)).toMatchObject({ lines: { length: 6 }, leftOut: 2 });
});

test('users are averaged over whole periods, and have no total over segments', () => {
  const all = { from: 0, to: 2 };
  expect(trend.partial).toEqual([false, true]);
  expect(figureOf(trend, trend.segments, events, all)).toBe(360);
  expect(figureOf(trend, trend.segments, bounces, all)).toBe(1 / 36);
  expect(figureOf(trend, trend.segments, users, all)).toBeNull();
  expect(figureOf(trend, [trend.segments[0]], users, all)).toBe(4);
  expect(figureOf(trend, [trend.segments[0]], users, wholeRange(trend, users))).toBe(8);
});

test('a comparison leaves out a partial last period while it can', () => {
  const partial = [false, false, false, false, true];
  expect(comparisonOf({ partial }, 2)).toEqual({ now: { from: 2, to: 4 }, before: { from: 0, to: 2 } });
  expect(comparisonOf({ partial: partial.slice(1) }, 2)?.now).toEqual({ from: 2, to: 4 });
  expect(comparisonOf({ partial }, 3)).toBeUndefined();
});
