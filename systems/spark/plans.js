import { expect, test } from 'vitest';
import { isQuery, lessonCells } from './lesson-queries.js';

// Parquet and Arrow give a table different sizes, so a lesson's own threshold could fall between the two. Every
// table here is far above the first of these, and far below the second.
const THRESHOLDS = ['1b', '10MB'];

/** How many more shuffles Spark's plan has, by cell, variant and threshold. docs/reference/sql.md gives the reasons. */
const KNOWN_DIFFERENCES = {
  'finding-skew/sample, Sample against truth, 1b': 1,
  'dynamic-partition-pruning/run, Own subquery, 1b': -1,
};

const CREATED =
  /^(?:CREATE|CACHE)\s+(?:OR\s+REPLACE\s+)?(TEMP\w*\s+|LAZY\s+)?(TABLE|VIEW)\s+(\w+)[^]*\bAS\b/i;
const OPERATOR = /^([ :+-]*)(?:\*\(\d+\) )?(\w+)(.*)/;
/** What is below these was run before, or is shown twice. */
const ELSEWHERE = /^(InMemoryRelation|InMemoryTableScan|Subquery\w*Broadcast)$/;

/** The join strategies and the exchanges in the text of a physical plan. */
export function shapeOf(plan) {
  const shape = { joins: [], shuffles: 0, broadcasts: 0 };
  let skipBelow = Infinity;
  for (const line of plan.split('\n')) {
    const [, { length: depth } = '', name, rest] = OPERATOR.exec(line) ?? [];
    if (!name || depth > skipBelow) continue;
    skipBelow = ELSEWHERE.test(name) ? depth : Infinity;
    if (/Join$|^CartesianProduct$/.test(name)) shape.joins.push(name);
    const exchange = name === 'ReusedExchange' ? /\w*Exchange/.exec(rest)?.[0] : name;
    if (exchange === 'Exchange') shape.shuffles++;
    if (exchange === 'BroadcastExchange') shape.broadcasts++;
  }
  shape.joins.sort();
  return shape;
}

function undoing(statements) {
  return statements.toReversed().flatMap((statement) => {
    const [, , kind, name] = CREATED.exec(statement) ?? [];
    const isView = /view/i.test(kind) || /^CACHE/i.test(statement);
    return name ? [`DROP ${isView ? 'VIEW' : 'TABLE'} IF EXISTS ${name}`] : [];
  });
}

export function planTests(bench) {
  const compared = new Set();

  /** Gives each statement's rows in each engine. */
  async function inBoth(statements) {
    const inOurs = async () => {
      const results = [];
      for (const statement of statements) results.push((await bench.shufflebook.sql(statement)).rows);
      return results;
    };
    const outcomes = await Promise.allSettled([inOurs(), bench.spark.call('sql', statements)]);
    const failure = outcomes.find(({ status }) => status === 'rejected');
    if (failure) throw failure.reason;
    return outcomes.map(({ value }) => value);
  }

  async function compare(label, query) {
    for (const threshold of THRESHOLDS) {
      const results = await inBoth([
        `SET spark.sql.autoBroadcastJoinThreshold = ${threshold}`,
        `EXPLAIN ${query}`,
      ]);
      const [ours, theirs] = results.map((rows) => rows[1].map(([text]) => text).join('\n'));
      expect(theirs).toMatch(/^== Physical Plan ==/);
      const shape = shapeOf(theirs);
      const more = KNOWN_DIFFERENCES[`${label}, ${threshold}`] ?? 0;
      const wanted = { ...shape, shuffles: shape.shuffles - more };
      expect.soft(shapeOf(ours), `${label}, ${threshold}\n${ours}\n${theirs}`).toEqual(wanted);
      const isListed = Object.keys(KNOWN_DIFFERENCES).some((key) => key.startsWith(`${label}, `));
      if (!isListed && shape.shuffles + shape.joins.length > 0) compared.add(query.replace(/\s+/g, ' '));
    }
  }

  test.each(lessonCells())(
    'the plans of $name have the same joins and exchanges',
    async ({ name: cell, setup, variants }) => {
      const settings = setup.filter((statement) => /^SET\b/i.test(statement));
      // In these tests the two start from different numbers of partitions.
      const reset = ['RESET', 'SET spark.sql.shuffle.partitions = 4'];
      try {
        await inBoth([...reset, ...setup]);
        for (const { name, statements } of variants) {
          try {
            await inBoth([...reset, ...settings]);
            for (const statement of statements)
              await (isQuery(statement) ? compare(`${cell}, ${name}`, statement) : inBoth([statement]));
          } finally {
            await inBoth(undoing(statements));
          }
        }
      } finally {
        await inBoth([...undoing(setup), 'CLEAR CACHE', 'RESET']);
      }
    },
  );

  test('that was at least 40 different queries with a join or an exchange', () => {
    console.log(`Compared the plans of ${compared.size} different queries.`);
    expect(compared.size).toBeGreaterThanOrEqual(40);
  });
}
