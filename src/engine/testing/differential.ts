// Holds the engine against one plain DuckDB, over random tables, layouts, settings and queries.
import fc from 'fast-check';
import { expect } from 'vitest';
import { toJson } from '../core/values/json';
import type { Value } from '../core/types';
import { RULE_NAMES } from '../planner/optimizer';
import { openTestDatabase } from './database';
import { renderLiteral } from '../functions/binding/render-literal';
import { sorted, type Conf, type TestEngine } from './engine';
import { anyQuery, anyRows, SCHEMA, TABLES } from './random-queries';

const COLUMNS = SCHEMA.map(({ name }) => name);

const LAYOUTS = [
  '',
  '',
  'CLUSTERED BY (a) INTO 2 BUCKETS',
  'CLUSTERED BY (a) SORTED BY (b) INTO 4 BUCKETS',
  'CLUSTERED BY (a) SORTED BY (a, c) INTO 2 BUCKETS',
  'PARTITIONED BY (s)',
];

const anyConf: fc.Arbitrary<Conf> = fc.record({
  'spark.sql.shuffle.partitions': fc.integer({ min: 1, max: 5 }),
  'spark.sql.adaptive.enabled': fc.boolean(),
  'spark.sql.autoBroadcastJoinThreshold': fc.constantFrom('-1', '-1', '100', '10MB'),
  'spark.sql.adaptive.autoBroadcastJoinThreshold': fc.constantFrom('-1', '10MB'),
  'spark.sql.join.preferSortMergeJoin': fc.boolean(),
  'spark.sql.adaptive.coalescePartitions.minPartitionSize': fc.constantFrom('1', '60', '1MB'),
  'spark.sql.adaptive.advisoryPartitionSizeInBytes': fc.constantFrom('20', '64MB'),
  'spark.sql.adaptive.skewJoin.skewedPartitionThresholdInBytes': fc.constantFrom('1', '256MB'),
  'spark.sql.adaptive.skewJoin.skewedPartitionFactor': fc.constant(0.5),
  'spark.sql.adaptive.forceOptimizeSkewedJoin': fc.boolean(),
  'spark.sql.cbo.enabled': fc.boolean(),
  'shufflebook.sql.columnar': fc.constantFrom(true, true, false),
  'spark.sql.cbo.joinReorder.enabled': fc.constant(true),
  'spark.sql.bucketing.coalesceBucketsInJoin.enabled': fc.boolean(),
  'spark.sql.optimizer.dynamicPartitionPruning.reuseBroadcastOnly': fc.boolean(),
  'spark.sql.optimizer.excludedRules': fc
    .oneof(fc.constant([]), fc.subarray([...RULE_NAMES]))
    .map((rules) => rules.join()),
});

const anyTables = fc.tuple(
  ...TABLES.map(() =>
    fc.record({
      rows: anyRows,
      layout: fc.constantFrom(...LAYOUTS),
      files: fc.integer({ min: 1, max: 3 }),
      cached: fc.nat(4).map((n) => n === 0),
      // If it is given, the name is a view's, over a table that is then replaced by one with its columns in this order.
      reordered: fc.option(fc.shuffledSubarray(COLUMNS, { minLength: COLUMNS.length }), { freq: 2 }),
    }),
  ),
);

type RandomTable = typeof anyTables extends fc.Arbitrary<(infer Table)[]> ? Table : never;

async function store({ engine, run }: TestEngine, name: string, table: RandomTable): Promise<void> {
  const stored = table.reordered ? `${name}_stored` : name;
  engine.session.defineRows('given', SCHEMA, table.rows);
  await run(`UNCACHE TABLE IF EXISTS ${name}`);
  await engine.catalog.commit({ drop: [name, `${name}_stored`] });
  await run(`DROP VIEW IF EXISTS ${name}_stored`);
  if (table.reordered) {
    await run(`CREATE TABLE ${stored} USING parquet AS SELECT * FROM given LIMIT 0`);
    await run(`CREATE VIEW ${name} AS SELECT * FROM ${stored}`);
  }
  await run(
    `CREATE OR REPLACE TABLE ${stored} USING parquet ${table.layout}
     AS SELECT /*+ REPARTITION(${table.files}) */ ${table.reordered ?? COLUMNS} FROM given`,
  );
  await run(`ANALYZE TABLE ${stored} COMPUTE STATISTICS FOR ALL COLUMNS`);
  // The view must not take this for its table.
  if (table.reordered) engine.session.defineRows(stored, SCHEMA, []);
  if (table.cached) await run(`CACHE LAZY TABLE ${name}`);
}

/** An empty partition value is read back as null. */
function rowsStored({ rows, layout }: RandomTable): Value[][] {
  return layout.startsWith('PARTITIONED')
    ? rows.map((row) => row.map((value) => (value === '' ? null : value)))
    : rows;
}

export interface Effort {
  readonly seed: number;
  /** How many sets of tables, and how many queries on each. */
  readonly rounds: number;
  readonly queries: number;
}

export async function compareWithDuckdb(
  tested: TestEngine,
  { seed, rounds, queries }: Effort,
): Promise<void> {
  const reference = await openTestDatabase();
  const types = SCHEMA.map((field) => field.type);
  const json = (row: readonly Value[]): unknown[] => row.map((value, i) => toJson(value, types[i], 'UTC'));

  for (const [round, tables] of fc.sample(fc.noBias(anyTables), { seed, numRuns: rounds }).entries()) {
    for (const [i, table] of tables.entries()) await store(tested, TABLES[i], table);
    const definitions = tables.map((table, i) => {
      const values = [...rowsStored(table), [null, null, null, null]].map(
        (row) => `(${row.map((value, k) => renderLiteral(value, types[k]))})`,
      );
      return `${TABLES[i]}(a, b, c, s) AS MATERIALIZED (FROM (VALUES ${values}) LIMIT ${table.rows.length})`;
    });
    const property = fc.asyncProperty(anyQuery(3), anyConf, async ({ sql, ordered }, conf) => {
      const expected = (await reference.rows(`WITH ${definitions} SELECT * FROM (${sql})`, types)).map(json);
      const actual = await tested.rows(sql, conf);
      expect(ordered ? actual : sorted(actual), definitions.join('\n')).toEqual(
        ordered ? expected : sorted(expected),
      );
    });
    await fc.assert(property, { seed: seed + round, numRuns: queries, unbiased: true, endOnFailure: true });
  }
}
