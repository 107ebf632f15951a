import { beforeAll, expect, test } from 'vitest';
import { sorted, startTestEngine } from '../testing/engine';

const { rows, run } = await startTestEngine({
  'spark.executor.instances': 1,
  'spark.sql.shuffle.partitions': 2,
});

beforeAll(() =>
  run(`
    CREATE TEMP VIEW e AS SELECT u, timestamp_seconds(s) AS t
    FROM VALUES ('a', -1), ('a', 0), ('a', 0), ('a', 10), ('a', 21), ('b', 15), ('b', NULL) v(u, s)`),
);

const bounds = (name: string) => `int(${name}.start), int(${name}.end)`;
const counted = (call: string, more = '') =>
  `SELECT ${bounds(call.split('(')[0])}, count(*) FROM e GROUP BY ${call}${more}`;

// prettier-ignore
test.each([
  [counted("window(t, '20 seconds')"), '-20,0,1 0,20,4 20,40,1'],
  [counted("window(t, '25 seconds', '20 seconds')"), '-20,5,3 0,25,5 20,45,1'],
  [counted("window(t, '0.5 seconds 0 milliseconds')", ' HAVING window.start > timestamp_seconds(20)'), '21,21,1'],
  [counted("window(t, '1 minute', '1 minute', '-50 seconds')"), '-50,10,3 10,70,3'],
  [`SELECT ${bounds('w')} FROM (SELECT *, window(t, '10 seconds', '5 seconds') w FROM e WHERE u = 'b')`, '10,20 15,25'],
  ["SELECT unix_micros(window_time(window)) FROM e WHERE u = 'b' GROUP BY window(t, '1 minute')", '59999999'],
  ["SELECT typeof(window(timestamp_ntz '2024-01-01', '1 day').end)", 'timestamp_ntz'],
  [`FROM e |> AGGREGATE count(*) n GROUP BY window(t, '5 seconds') w |> AGGREGATE sum(n) n GROUP BY window(w, '1 day') |> SELECT n`, '1 5'],
  [counted("session_window(t, '10 seconds')", ', u'), '-1,20,4 15,25,1 21,31,1'],
  [counted("session_window(t, '10 seconds')"), '-1,31,6'],
  [counted("session_window(t, if(u = 'a', '1 minute 1 second', '-1 second'))", ', u'), '-1,82,5'],
  [`SELECT ${bounds("session_window(t, '1 day')")} FROM e WHERE u = 'b'`, '15,86415'],
])('%s', async (sql, expected) => {
  expect(sorted(await rows(sql)).join(' ')).toBe(expected);
});

test('the column has the name of the function, and a star leaves it out', async () => {
  expect((await run("SELECT *, window(t, '1 hour') FROM e")).columns).toEqual(['u', 't', 'window']);
});

test.each([
  ["SELECT window(t, '1 month') FROM e", "'1 month' is not a duration"],
  ["SELECT window(t, '1 second', '2 seconds') FROM e", 'cannot be longer than its size'],
  ["SELECT window(t, '0 seconds') FROM e", 'more than 0'],
  ["SELECT window(t, '1 day', '1 second') FROM e", '86400 windows'],
  ['SELECT window(t, u) FROM e', 'must be constants'],
  ["SELECT window(1, '1 day')", 'needs a timestamp first'],
  ["SELECT window(t, '1 day'), window(t, '2 days') FROM e", 'only one time window'],
  ["SELECT 1 FROM e WHERE window(t, '1 day') IS NULL", 'only in a SELECT list'],
  ['SELECT session_window(t, u) FROM e', 'is not a duration'],
  ['SELECT window_time(t) FROM e', 'the result of window'],
])('%s is refused', async (sql, message) => {
  await expect(run(sql)).rejects.toThrow(message);
});
