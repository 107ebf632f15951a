import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decimalText } from '../../core/numbers';
import { decimal, DOUBLE, INT, STRING } from '../../core/types';
import { startTestEngine } from '../../testing/engine';
import { testSeed } from '../../testing/seed';

const seed = testSeed(1);

const { engine, rows, run } = await startTestEngine({ 'spark.sql.shuffle.partitions': 2 });

test('a sum of decimals is exact, and past 38 digits fails, or is null with try_sum', async () => {
  const LIMIT = 10n ** 38n;
  const large = fc.oneof(fc.bigInt(0n, 3n), fc.bigInt(LIMIT / 3n, LIMIT - 1n), fc.constant(LIMIT - 1n));
  const property = fc.asyncProperty(
    fc.array(large, { minLength: 1, maxLength: 5 }),
    fc.constantFrom(1n, -1n),
    fc.constantFrom(0, 5, 38),
    fc.constantFrom('', 'OVER ()'),
    async (sizes, sign, scale, over) => {
      engine.session.defineRows(
        'amounts',
        [{ name: 'x', type: decimal(38, scale) }],
        sizes.map((size) => [size * sign]),
      );
      const total = sizes.reduce((a, b) => a + b);
      const expected = total < LIMIT ? decimalText(total * sign, scale) : null;
      const of = (name) =>
        rows(`SELECT ${name}(x) ${over} FROM (SELECT /*+ REPARTITION(2) */ * FROM amounts) LIMIT 1`);
      expect(await of('try_sum')).toEqual([[expected]]);
      if (expected !== null) return void expect(await of('sum')).toEqual([[expected]]);
      await expect(of('sum')).rejects.toThrow('ARITHMETIC_OVERFLOW');
      expect(await of('try_avg')).toEqual([[null]]);
    },
  );
  await fc.assert(property, { seed, numRuns: 20, endOnFailure: true });
});

await run(`CREATE TEMPORARY AGGREGATE FUNCTION spread(x DOUBLE) RETURNS DOUBLE LANGUAGE JAVASCRIPT AS $$
  return {
    zero: () => [],
    reduce: (all, x) => (x !== null && all.push(x), all),
    merge: (a, b) => a.concat(b),
    finish: (all) => (all.length > 1 ? all.sort((a, b) => a - b).pop() - all[0] : -1),
  }; $$`);

const ROW_HOLDERS = [
  'median(x)',
  'percentile(x, array(0, 0.3, 1), f)',
  'percentile(x, 0.7) FILTER (WHERE f > 1)',
  'percentile_cont(0.25) WITHIN GROUP (ORDER BY x DESC)',
  'percentile_disc(0.6) WITHIN GROUP (ORDER BY x)',
  'percentile_approx(f, 0.5)',
  'percentile_approx(x, array(0.1, 0.9))',
  'percentile_approx(timestamp_seconds(f), 0.5)',
  'percentile_approx(CAST(x AS DECIMAL(30, 2)), 0.5)',
  'mode(s)',
  'mode() WITHIN GROUP (ORDER BY x DESC)',
  'mode(struct(f, s))',
  'approx_count_distinct(s)',
  'round(skewness(x), 8) + 0D',
  'round(kurtosis(x), 8) + 0D',
  'collect_set(s)',
  'spread(x)',
];

/** Each with the condition on which the row `b` is in the frame of the row `a`. */
const FRAMES = [
  ['', 'TRUE'],
  ['ORDER BY k', 'b.k <= a.k'],
  ['ORDER BY n ROWS BETWEEN 2 PRECEDING AND 1 FOLLOWING', 'b.n BETWEEN a.n - 2 AND a.n + 1'],
  ['ORDER BY n ROWS BETWEEN 2 FOLLOWING AND UNBOUNDED FOLLOWING', 'b.n >= a.n + 2'],
  ['ORDER BY k DESC RANGE BETWEEN 2 PRECEDING AND 1 PRECEDING', 'b.k BETWEEN a.k + 1 AND a.k + 2'],
];

test.each(FRAMES)(
  'over (%s), an aggregate that holds its rows gives what it gives for a group',
  async (frame, within) => {
    const anyRow = fc.tuple(
      fc.option(fc.nat(1)),
      fc.nat(6),
      fc.option(fc.constantFrom(-1.5, 0, 2, 3.25, 100)),
      fc.nat(3),
      fc.constantFrom('', 'x', '火锅', null),
    );
    const schema = Object.entries({ p: INT, k: INT, x: DOUBLE, f: INT, s: STRING }).map(([name, type]) => ({
      name,
      type,
    }));
    const given = fc.sample(anyRow, { seed: seed + frame.length, numRuns: 50, unbiased: true });
    engine.session.defineRows('given', schema, given);
    await run(
      `CREATE OR REPLACE TABLE numbered USING parquet AS SELECT *, row_number() OVER (PARTITION BY p ORDER BY s) n FROM given`,
    );
    const windowed = ROW_HOLDERS.map((call) =>
      call.replace(/(, 8\) \+ 0D)?$/, ` OVER (PARTITION BY p ${frame})$1`),
    );
    const expected = await rows(`
    SELECT ap, an, ${ROW_HOLDERS.map((call) => call.replace(/^mode\(struct.*/, '$& FILTER (WHERE n > 0)'))}
    FROM (SELECT a.p ap, a.n an, b.* FROM numbered a LEFT JOIN numbered b ON a.p <=> b.p AND ${within})
    GROUP BY 1, 2 ORDER BY 1, 2`);
    expect(await rows(`SELECT p, n, ${windowed} FROM numbered ORDER BY 1, 2`)).toEqual(expected);
  },
);

test('the median of a window with no rows gives no rows', async () => {
  expect(await rows('SELECT median(id) OVER () FROM range(5) WHERE id * id = 7')).toEqual([]);
});
