import { expect, test } from 'vitest';
import { INT } from '../core/types';
import { countedRows } from './row-counter';
import { openTestDatabase } from '../testing/database';

const { database, rows } = await openTestDatabase();
database.execute('CREATE TABLE t AS SELECT range::INT AS c0 FROM range(10000)');
const all = countedRows(1, 'SELECT c0 FROM t');

test.each([
  ['a filter above', `SELECT c0 FROM (${all}) WHERE c0 < 5`, { 1: 10000 }],
  ['a filter below', countedRows(1, 'SELECT c0 FROM t WHERE c0 % 10 = 0'), { 1: 1000 }],
  ['count(*) above', `SELECT count(*)::INT FROM (${all})`, { 1: 10000 }],
  ['a constant column', countedRows(1, 'SELECT 7 AS c0 FROM t'), { 1: 10000 }],
  ['a top-k above', `SELECT c0 FROM (${all}) ORDER BY c0 LIMIT 3`, { 1: 10000 }],
  ['a counter above', countedRows(2, `SELECT c0 FROM (${all}) WHERE c0 < 5`), { 1: 10000, 2: 5 }],
  [
    'a join above',
    `SELECT a.c0 FROM (${all}) a JOIN (${countedRows(2, 'SELECT c0 FROM t WHERE c0 < 3')}) b ON a.c0 = b.c0`,
    { 1: 10000, 2: 3 },
  ],
  ['no rows', countedRows(1, 'SELECT c0 FROM t WHERE c0 < 0'), {}],
])('rows are counted exactly with %s', async (_, sql, counts) => {
  await rows(sql, [INT]);
  expect(Object.fromEntries(database.functions.takeRowCounts())).toEqual(counts);
});

test('counting keeps the order of rows', async () => {
  const found = await rows(countedRows(1, 'SELECT c0 FROM t ORDER BY c0 DESC'), [INT]);
  expect(found.flat()).toEqual(Array.from({ length: 10000 }, (_, i) => 9999 - i));
});
