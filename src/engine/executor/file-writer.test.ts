import fc from 'fast-check';
import { beforeAll, expect, test } from 'vitest';
import { sorted, startTestEngine } from '../testing/engine';

const { run, rows } = await startTestEngine();
const SIZES = [1, 300, 5000];
const COLUMNS = {
  k: 'id + 7',
  n: 'nullif(id % 5, 2)',
  i: 'CAST(-id AS INT)',
  s: 'md5(CAST(id DIV 3 AS STRING))',
  e: "CASE WHEN id % 4 > 0 THEN repeat('é', id % 3) END",
  b: 'id % 3 = 0',
  d: 'CAST(id AS DECIMAL(20, 2))',
  a: 'array(id, NULL)',
  r: 'struct(id AS x, id AS y)',
};

beforeAll(async () => {
  const list = Object.entries(COLUMNS).map(([name, value]) => `${value} AS ${name}`);
  for (const size of SIZES) await run(`CREATE TABLE t${size} AS SELECT ${list} FROM range(0, ${size}, 1, 1)`);
});

test('a column that is selected twice is stored twice', async () => {
  await run('CREATE TABLE twice AS SELECT k AS a, k AS b FROM t1');
  expect(await rows('SELECT * FROM twice')).toEqual([[7, 7]]);
});

test('a stored copy has the rows of its query, however often they repeat a column', async () => {
  const value = fc.constantFrom(...Object.keys(COLUMNS), 'xxhash64(s)', 'struct(k, k AS again)', '1', "''");
  const given = fc.record({
    values: fc.array(fc.tuple(value, fc.integer({ min: 1, max: 2 })), { minLength: 1, maxLength: 4 }),
    size: fc.constantFrom(...SIZES),
    hint: fc.constantFrom('', '/*+ REPARTITION(2) */'),
    tail: fc.constantFrom('', 'WHERE k > 100', 'WHERE n IS NULL', 'ORDER BY k DESC LIMIT 4500'),
    layout: fc.constantFrom('', 'CLUSTERED BY (k) SORTED BY (k) INTO 2 BUCKETS'),
  });
  const property = fc.asyncProperty(given, async ({ values, size, hint, tail, layout }) => {
    const list = values
      .flatMap(([text, times]) => Array(times).fill(text))
      .map((text, i) => `${text} AS c${i}`);
    const query = `SELECT ${hint} k, ${list} FROM t${size} ${tail}`;
    await run('DROP TABLE IF EXISTS copied');
    await run(`CREATE TABLE copied ${layout} AS ${query}`);
    expect(sorted(await rows('SELECT * FROM copied'))).toEqual(sorted(await rows(query)));
  });
  await fc.assert(property, { seed: 1, numRuns: 30 });
});
