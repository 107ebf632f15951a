import { expect, test } from 'vitest';
import { intervalOf, periodLabel, periodOf, rangeLabel, uncovered } from './periods';

test('a period is partial if the log misses more than its very edges', () => {
  const span = { first_time: '2024-02-07 00:16:00', last_time: '2024-02-29 23:31:20.5' };
  expect(uncovered('2024-02-07', 'day', span)).toEqual({ start: false, end: false });
  expect(uncovered('2024-02-07 00:00', 'hour', span)).toEqual({ start: true, end: false });
  expect(uncovered('2024-02-05', 'week', span)).toEqual({ start: true, end: false });
  expect(uncovered('2024-02-26', 'week', span)).toEqual({ start: false, end: true });
  expect(uncovered('2024-02-01', 'month', span)).toEqual({ start: true, end: false });
});

test('periods are found and named', () => {
  const sunday = '2024-03-03 13:45:10';
  expect(
    (['hour', 'day', 'week', 'month'] as const).map((interval) =>
      periodLabel(periodOf(sunday, interval), interval),
    ),
  ).toEqual(['Sun 3 Mar 2024, 13:00', 'Sun 3 Mar 2024', 'Week of 26 Feb 2024', 'Mar 2024']);
  expect(rangeLabel('2024-02-26', '2024-02-26', 'week')).toBe('Mon 26 Feb – Sun 3 Mar 2024');
  expect(rangeLabel('2023-12-01', '2024-01-01', 'month')).toBe('Dec 2023 – Jan 2024');
  expect(intervalOf({ interval: [' WEEK'] }, 'day')).toBe('week');
});
