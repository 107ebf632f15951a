// Holds the engine against one plain DuckDB, over random tables, layouts, settings and queries.
import fc from 'fast-check';
import { expect } from 'vitest';
import { toJson } from '../data/json';
import type { Value } from '../data/types';
import { RULE_NAMES } from '../planner/optimizer';
import { openTestDatabase } from '../sql/functions/test-database';
import { renderLiteral } from '../sql/types';
import { sorted, type Conf, type TestEngine } from './engine';
import { anyQuery, anyRows, SCHEMA, TABLES } from './random-queries';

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
    }),
  ),
);

export interface Effort {
  readonly seed: number;
  /** How many sets of tables, and how many queries on each. */
  readonly rounds: number;
  readonly queries: number;
}

export async function compareWithDuckdb(
  { engine, rows, run }: TestEngine,
  { seed, rounds, queries }: Effort,
): Promise<void> {
  const reference = await openTestDatabase();
  const types = SCHEMA.map((field) => field.type);
  const json = (row: readonly Value[]): unknown[] => row.map((value, i) => toJson(value, types[i], 'UTC'));

  for (const [round, tables] of fc.sample(fc.noBias(anyTables), { seed, numRuns: rounds }).entries()) {
    for (const [i, table] of tables.entries()) {
      engine.session.defineRows('given', SCHEMA, table.rows);
      await run(`DROP TABLE IF EXISTS ${TABLES[i]}`);
      await run(
        `CREATE TABLE ${TABLES[i]} USING parquet ${table.layout} AS SELECT /*+ REPARTITION(${table.files}) */ * FROM given`,
      );
      await run(`ANALYZE TABLE ${TABLES[i]} COMPUTE STATISTICS FOR ALL COLUMNS`);
      if (table.cached) await run(`CACHE LAZY TABLE ${TABLES[i]}`);
    }
    const definitions = tables.map((table, i) => {
      const values = [...table.rows, [null, null, null, null]].map(
        (row) => `(${row.map((value, k) => renderLiteral(value, types[k]))})`,
      );
      return `${TABLES[i]}(a, b, c, s) AS MATERIALIZED (FROM (VALUES ${values}) LIMIT ${table.rows.length})`;
    });
    const property = fc.asyncProperty(anyQuery(3), anyConf, async ({ sql, ordered }, conf) => {
      const expected = (await reference.rows(`WITH ${definitions} SELECT * FROM (${sql})`, types)).map(json);
      const actual = await rows(sql, conf);
      expect(ordered ? actual : sorted(actual), definitions.join('\n')).toEqual(
        ordered ? expected : sorted(expected),
      );
    });
    await fc.assert(property, { seed: seed + round, numRuns: queries, unbiased: true, endOnFailure: true });
  }
}
