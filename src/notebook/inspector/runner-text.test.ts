import { expect, test } from 'vitest';
import { runnerLines } from './runner-text';

test('tasks are counted only where they ran in different ways', () => {
  const columnar = { runner: 'columnar', tasks: 3 };
  const duckdb = { runner: 'duckdb', tasks: 1, whyNotColumnar: 'A sum overflowed.' };
  expect(runnerLines({ runners: [duckdb] })).toEqual(['Ran in DuckDB. A sum overflowed.']);
  expect(runnerLines({ runners: [columnar, duckdb] })).toEqual([
    '3 tasks ran as columnar steps, without DuckDB.',
    '1 task ran in DuckDB. A sum overflowed.',
  ]);
});

test('a stored stage that has no runners says nothing', () => {
  expect(runnerLines({})).toEqual([]);
});
