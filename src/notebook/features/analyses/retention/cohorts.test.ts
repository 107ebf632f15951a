import { expect, test } from 'vitest';
import { averageOf, cohortsOf } from './cohorts';

test('the average weighs cohorts by size, and takes partial periods only if it has no others', () => {
  const cohort = (name: string, ...users: number[]) =>
    users.map((count, later) => ({
      cohort: name,
      periods_later: later,
      cohort_size: users[0],
      users: count,
    }));
  const cohorts = cohortsOf(
    [
      ...cohort('2024-02-05', 100, 10, 8, 1),
      ...cohort('2024-02-12', 10, 5, 1),
      ...cohort('2024-02-19', 10, 0),
    ],
    { first_time: '2024-02-07 09:00:00', last_time: '2024-02-27 09:00:00' },
    'week',
  );
  expect(cohorts.map(({ returns }) => returns.map(({ partial }) => partial))).toEqual([
    [true, false, false, true],
    [false, false, true],
    [false, true],
  ]);
  expect(averageOf(cohorts)).toEqual([
    { users: 20, size: 20, partial: false },
    { users: 15, size: 110, partial: false },
    { users: 8, size: 100, partial: false },
    { users: 1, size: 100, partial: true },
  ]);
});
