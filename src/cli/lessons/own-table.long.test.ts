// Each skew lesson, pointed by its inputs alone at tables unlike the shop's: text keys, of which NULL is the hottest.
import { fileURLToPath } from 'node:url';
import { afterAll, beforeAll, expect, test } from 'vitest';
import course from '../../../static-data/course.json';
import { createEngine } from '../../engine';
import { testPlatform } from '../../engine/testing';
import { NODE_STREAM_HOST } from '../../host/stream/node-stream-host';
import { shufflebookOver } from '../../host/driver/shufflebook';
import { boundAbove } from '../../notebook/document/dependencies';
import { bindCompare } from '../../notebook/document/variables';
import facts, { hottest, largest, largestReducer, reducerRows, rowsOf } from './facts/skew';
import { cellsOf } from './testing/check-lessons';

const INPUTS = {
  demo: false,
  chars: 8,
  table_name: 'events',
  key_column: '`account name`',
  grain_column: 'shift',
  other_table: 'accounts',
  other_key: 'login',
};
const [NULLS, HOT, ORDINARY] = [4000, 2000, 4000];
/** The hot account is listed twice. Every other row comes out of a left join once, matched or not. */
const JOINED = NULLS + 2 * HOT + ORDINARY;

let book;
beforeAll(async () => {
  const platform = await testPlatform(
    fileURLToPath(new URL('../../host/executor/node-executor.ts', import.meta.url)),
  );
  book = shufflebookOver(await createEngine(platform, { 'spark.executor.instances': '2' }), NODE_STREAM_HOST);
  await book.sql(`
    CREATE TABLE events USING parquet AS
      SELECT id, id % 3 AS shift,
        CASE WHEN id % 5 < 2 THEN NULL WHEN id % 5 = 2 THEN "o'hot" ELSE 'a' || (id div 50) END AS \`account name\`
      FROM range(0, 10000, 1, 8);
    CREATE TABLE accounts USING parquet AS
      SELECT 'a' || id AS login, id FROM range(100, 300) UNION ALL VALUES ("o'hot", -1), ("o'hot", -2), (NULL, -3)`);
});
afterAll(() => book.close());

function splitsNulls(variant) {
  expect(rowsOf(variant)[0].joined_rows).toBe(JOINED);
  expect(largest(variant)).toBeLessThan(0.7 * NULLS);
}

const CHECKS = {
  'finding-skew'({ 'Sample against truth': sample }) {
    expect(rowsOf(sample).slice(0, 2)).toMatchObject([
      { key: null, true_rows: NULLS },
      { key: "o'hot", true_rows: HOT },
    ]);
  },
  'aggregate-at-source'({ 'Read the summary': summary }) {
    const actions = rowsOf(summary).reduce((sum, row) => sum + row.actions, 0);
    expect(actions).toBe(2 * HOT + ORDINARY / 2);
    expect(largestReducer(summary)).toBeLessThan(HOT / 10);
  },
  'filter-hot-keys': (run) => expect(run['Without hot keys'].figures['Rows dropped']).toBe(NULLS + HOT),
  'more-reducers': (run) => expect(hottest(run['More reducers'])).toBe(NULLS),
  'two-phase-aggregation': (run) => expect(largestReducer(run['No combine, salted'])).toBeLessThan(NULLS / 2),
  'map-side-join': (run) => splitsNulls(run['Map-side join']),
  'sample-split-union': (run) => splitsNulls(run['Split and union']),
  'salt-and-expand': (run) => [run['Salt every key'], run['Salt the hot keys']].forEach(splitsNulls),
  'custom-partitioner': (run) =>
    expect(reducerRows(run['Custom partitioner']).slice(0, 2)).toEqual([NULLS, HOT]),
  'aqe-skew-join': (run) => splitsNulls(run['Scaled sizes']),
  'which-skew-fix'(run) {
    expect(run['Plain join'].preview.rows[0][0]).toBe(JOINED);
    expect(run['Filter hot keys'].preview.rows[0][0]).toBe(ORDINARY);
  },
};

test.each(course.chapters.find(({ title }) => title === 'Skew').lessons)(
  '%s on other tables',
  async (name) => {
    const cells = cellsOf(name);
    const run = {};
    for (const [at, cell] of cells.entries()) {
      if (cell.kind !== 'compare') continue;
      const variables = new Map([...boundAbove(cells, at, 'variable'), ...Object.entries(INPUTS)]);
      for (const variant of (await book.compare(bindCompare(cell.source, variables))).variants) {
        const agrees = !facts[name].differ?.[cell.id]?.includes(variant.name);
        expect(variant.sameResult, `${variant.name}: ${variant.error?.message ?? variant.difference}`).toBe(
          agrees,
        );
        run[variant.name] = variant;
      }
    }
    CHECKS[name](run);
    expect((await book.tables()).map((table) => table.name).sort()).toEqual(['accounts', 'events']);
  },
);
