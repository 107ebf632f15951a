import { expect, test } from 'vitest';
import { startTestEngine } from '../../testing/engine';

const { rows, run } = await startTestEngine({ 'spark.sql.autoBroadcastJoinThreshold': -1 });

await run(
  'CREATE TABLE e USING parquet AS SELECT id, nullif(id % 2, 0) k, nullif(id % 5, 0) v FROM range(10)',
);

// Five rows have a null key and five have 1. One of each has a null `v`.
test.each([
  ['a.id < b.id', 8],
  ['a.id + b.id > 15', 3],
  ['a.v IS DISTINCT FROM b.v', 10],
  ['a.v <> b.v', 8],
])('a null-safe key keeps its null matches beside %s', async (residual, matches) => {
  const on = `a.k <=> b.k AND ${residual}`;
  const exists = `EXISTS (SELECT 1 FROM e b WHERE ${on})`;
  expect(
    await rows(`SELECT (SELECT count(*) FROM e a SEMI JOIN e b ON ${on}), (SELECT count(*) FROM e a ANTI JOIN e b ON ${on}),
      (SELECT count(*) FROM e a WHERE ${exists} OR a.id < 0)`),
  ).toEqual([[matches, 10 - matches, matches]]);
});
