import { expect, test } from 'vitest';
import { histogram, medianBucket, sessionsByHour, STEP_BUCKETS } from './results';

test('shares become whole counts, and the median is the middle session’s bucket', () => {
  const stat = {
    session_count: 49,
    '1_3': 1 / 49,
    '4_6': 23 / 49,
    '7_9': 0,
    '10_30': 25 / 49,
    '30_60': 0,
    60: 0,
  };
  const buckets = histogram(stat, STEP_BUCKETS);
  expect(buckets.map((bucket) => bucket.sessions)).toEqual([1, 23, 0, 25, 0, 0]);
  expect(medianBucket(buckets).label).toBe('10–30');
});

test('the sample is counted by date and hour', () => {
  const times = ['2024-03-02 09:00:00', '2024-03-01 09:59:59.5', '2024-03-01 09:00:00'];
  expect(sessionsByHour(times.map((start_time) => ({ start_time })))).toEqual([
    { hour: Date.UTC(2024, 2, 1, 9), sessions: 2 },
    { hour: Date.UTC(2024, 2, 2, 9), sessions: 1 },
  ]);
});

test('a sample of many weeks is counted by the hour of the day', () => {
  const times = ['2024-03-01 09:10:00', '2024-04-20 09:50:00', '2024-04-21 22:00:00'];
  expect(sessionsByHour(times.map((start_time) => ({ start_time })))).toEqual([
    { hour: Date.UTC(1970, 0, 1, 9), sessions: 2 },
    { hour: Date.UTC(1970, 0, 1, 22), sessions: 1 },
  ]);
});
