import { expect, test } from 'vitest';
import { clickStream, histogram, medianBucket, sessionsByHour, STEP_BUCKETS } from './results';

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

test('a click stream names each action, and hides nothing of one that did two things', () => {
  const action = (second, fields) => ({
    session_id: 'a',
    user_id: 0,
    action_time: `2024-03-01 09:00:0${second}`,
    ...fields,
  });
  const stream = clickStream(
    [
      action(0, {}),
      action(1, { click_category_id: 0, click_product_id: 0 }),
      action(2, { session_id: 'b' }),
      action(3, { order_category_ids: '1,2', search_keyword: 'tea' }),
    ],
    'a',
  );
  expect(stream).toMatchObject({ userId: '0', durationMs: 3000 });
  expect(stream.steps.map((step) => [step.kind, step.detail])).toEqual([
    ['View', ''],
    ['Click', 'category 0 · product 0'],
    ['Order', 'category 1, 2; search: tea'],
  ]);
});
