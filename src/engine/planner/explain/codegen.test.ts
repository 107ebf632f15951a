import { expect, test } from 'vitest';
import { startTestEngine } from '../../testing/engine';

const { run, explain } = await startTestEngine({
  'spark.sql.adaptive.enabled': false,
  'spark.sql.shuffle.partitions': 1,
});
await run("CREATE TABLE t AS SELECT id, id % 7 AS k, concat('w', id) AS s FROM range(0, 100, 1, 1)");

test.each([
  'SELECT k, count(*) FROM t WHERE id > 2 GROUP BY k',
  'SELECT k, stddev(id) FROM t GROUP BY k',
  'SELECT /*+ REPARTITION_BY_RANGE(2, s) */ s FROM t',
  "SELECT a.s, lag(b.id) OVER (PARTITION BY a.k ORDER BY a.id) FROM t a JOIN t b ON a.id = b.k WHERE a.s LIKE 'w%1'",
  'SELECT k, sqrt(max(id)) FROM t GROUP BY k',
  'SELECT k, pow(max(id), k) FROM t GROUP BY k',
  'SELECT sum(id) FROM range(9)',
])('%s shows DuckDB statements for just the stages that run one', async (sql) => {
  for (const columnar of [true, false]) {
    const conf = { 'shufflebook.sql.columnar': columnar };
    const sections = (await explain(`CODEGEN ${sql}`, conf)).split('== Stage').slice(1);
    const stages = (await run(sql, conf)).stages.filter(({ name }) => !name.includes('sampling'));
    expect(sections.map((text) => /SELECT|duckdb\(/.test(text))).toEqual(
      stages.map(({ tasks }) => tasks.some(({ metrics }) => metrics.duckdbStatements > 0)),
    );
  }
});

test('steps are drawn with their expressions', async () => {
  const text = await explain("CODEGEN SELECT k, max(id + 1) FROM t WHERE s LIKE 'w%1' AND k <> 3 GROUP BY k");
  expect(text.replace(/(?<=file|shuffle)_\w+/g, '')).toMatchInlineSnapshot(`
    "Found 2 stages. DuckDB runs a task whose columnar steps decline. SET shufflebook.sql.columnar=false shows its statement.

    == Stage 1 / 2: Scan t → HashAggregate → Exchange (first of 1 task) ==
    Columnar steps:
    Project [c0, c1]
    +- Project [c0, c1]
       +- Aggregate keys=[c1], functions=[max((c0 + 1))]
          +- Filter [(c2 LIKE 'w%1'), not((c1 BETWEEN 3 AND 3))]
             +- Read file [c0, c1, c2]

    == Stage 2 / 2: HashAggregate (first of 1 task) ==
    Columnar steps:
    Project [c0, c1]
    +- Project [c0, c1]
       +- Aggregate keys=[c0], functions=[max(c1)]
          +- Read shuffle [c0, c1]
    "
  `);
});
