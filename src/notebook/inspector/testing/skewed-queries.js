// Queries with a hot key, and a check of the advice on them that goes the way of "Try the fix".
import { fileURLToPath } from 'node:url';
import fc from 'fast-check';
import { afterAll, expect } from 'vitest';
import { advise, createEngine } from '../../../engine';
import { testPlatform } from '../../../engine/testing';
import { shufflebookOver } from '../../../host/driver/shufflebook';
import { NODE_STREAM_HOST } from '../../../host/stream/node-stream-host';
import { RunLog } from '../../state/run-log';
import { fixComparison } from '../fix-source';

const ROWS = 24_000;

export const SETTINGS = {
  default: '',
  'no broadcast': 'SET spark.sql.autoBroadcastJoinThreshold = -1;',
  'no AQE': `SET spark.sql.autoBroadcastJoinThreshold = -1;
             SET spark.sql.adaptive.enabled = false;
             SET spark.sql.shuffle.partitions = 6;`,
};
export const JOIN_TYPES = ['INNER', 'LEFT', 'RIGHT', 'FULL', 'LEFT SEMI', 'LEFT ANTI'];

/** How a key of each kind is made from a number, the hot one, and how the advice names it. */
const KEYS = {
  number: { of: (n) => n, hot: '7', named: '= 7 (' },
  text: { of: (n) => `concat('k', ${n})`, hot: `"o'bot\\n$"`, named: `= "o'bot\\n$" (` },
  date: { of: (n) => `date_from_unix_date(int(${n}))`, hot: "DATE'1970-01-08'", named: '= "1970-01-08" (' },
  null: { of: (n) => n, hot: 'NULL', named: '= NULL (' },
};

export const adviceOn = (events) => advise(new RunLog().add(events).records());

/** It closes when the test file ends. */
export async function openBook() {
  const platform = await testPlatform(
    fileURLToPath(new URL('../../../host/executor/node-executor.ts', import.meta.url)),
  );
  const book = shufflebookOver(
    await createEngine(platform, { 'spark.executor.instances': '2' }),
    NODE_STREAM_HOST,
  );
  afterAll(() => book.close());
  return book;
}

function tasksOf(events) {
  return events.flatMap(({ kind, record }) => (kind === 'task' && record.status === 'success' ? record : []));
}

function largestTask(events) {
  return Math.max(...tasksOf(events).map(({ metrics }) => metrics.inputRows + metrics.shuffleReadRows));
}

/** Runs a cell, and then the comparison that its advice of that kind offers, once for each variant. */
export async function tryFix(book, kind, source) {
  const group = crypto.randomUUID();
  await book.sql(source, { group }).finally(() => book.sql('RESET'));
  const events = await book.events(group);
  const advice = adviceOn(events).find((one) => one.kind === kind);
  const { fixes = [], source: text } = advice ? fixComparison(advice, { kind: 'sql', source }) : {};
  if (fixes.length === 0) return { events, advice, fixes, variants: [] };
  const { variants } = await book.compare(text.replace(/^--- runs .*/, '--- runs repeats=1 warmups=0'));
  expect(
    variants.map(({ error, sameResult }) => error?.message ?? sameResult),
    text,
  ).toEqual(variants.map(() => true));
  return { events, advice, fixes, variants, text };
}

/** Gives the names of the fixes, or undefined if no task had to read the hot key's rows. */
export async function expectSkewMended(book, { source, named, hotRows = 10_000 }) {
  const { events, advice, fixes, variants, text } = await tryFix(book, 'skew', source);
  if (!tasksOf(events).some(({ metrics }) => metrics.shuffleReadRows >= hotRows)) {
    expect(advice, source).toBeUndefined();
    return undefined;
  }
  expect(advice?.evidence, source).toContain(named);
  for (const { name, events: fixed } of variants.slice(1))
    expect(largestTask(fixed), `${name} in\n${text}`).toBeLessThan(0.85 * largestTask(variants[0].events));
  return fixes;
}

/** The choices that a test does not make itself. */
export function sampleChoices(seed, count) {
  const choices = fc.record({
    key: fc.constantFrom(...Object.keys(KEYS)),
    settings: fc.constantFrom(...Object.keys(SETTINGS)),
    percent: fc.integer({ min: 60, max: 90 }),
    /** How many rows of the other side have the hot key. */
    matches: fc.integer({ min: 0, max: 2 }),
    stored: fc.boolean(),
    criteria: fc.constantFrom('ON a.k = b.k', 'ON b.k = a.k', 'USING (k)', 'ON a.k <=> b.k'),
    where: fc.boolean(),
  });
  return fc.sample(choices, { seed, numRuns: count, unbiased: true });
}

/** Defines `hot` and `other`. Each has keys that the other lacks, and a few NULL keys. */
function inputs({ key, percent, matches, stored }) {
  const { of, hot } = KEYS[key];
  const define = stored ? 'CREATE OR REPLACE TABLE' : 'CREATE OR REPLACE TEMP VIEW';
  const [hotName, otherName] = ['hot', 'other'].map((name) => `${name}_${stored ? 'table' : 'view'}`);
  const text = `
    ${define} ${hotName} AS SELECT id AS x,
      CASE WHEN id % 100 < ${percent} THEN ${hot} WHEN id % 997 > 0 THEN ${of('10 + id % 701')} END AS k
    FROM range(0, ${ROWS}, 1, 4);
    ${define} ${otherName} AS SELECT id AS y,
      CASE WHEN id < ${matches} THEN ${hot} WHEN id % 97 > 0 THEN ${of('200 + id')} END AS k
    FROM range(0, 800, 1, 1);`;
  return { text, hotName, otherName };
}

function cell(choices, definitions, query) {
  return {
    // The checksum is over every column, so a salt that got into the result would change it.
    source: `${definitions}\n${SETTINGS[choices.settings]}\nSELECT count(*), sum(hash(*)) FROM (\n${query}\n)`,
    named: KEYS[choices.key].named,
    hotRows: (0.9 * ROWS * choices.percent) / 100,
  };
}

export function skewedJoin(choices) {
  const { type, hotSide, criteria, where } = choices;
  const { text, hotName, otherName } = inputs(choices);
  const [left, right] = hotSide === 'left' ? [hotName, otherName] : [otherName, hotName];
  const filter = where ? ` WHERE coalesce(${hotSide === 'left' ? 'x' : 'y'}, 1) % 50 > 0 OR 1 = 0` : '';
  return cell(choices, text, `SELECT * FROM ${left} a ${type} JOIN ${right} b ${criteria}${filter}`);
}

export const AGGREGATES = {
  'a window of totals': (table) =>
    `SELECT *, count(*) OVER w AS n, x - min(x) OVER (PARTITION BY k) AS d FROM ${table} WHERE x % 50 > 0 WINDOW w AS (PARTITION BY k)`,
  'an aggregate after DISTRIBUTE BY': (table) =>
    `SELECT k, sum(x), count(DISTINCT x % 9) FROM (SELECT * FROM ${table} DISTRIBUTE BY k) GROUP BY k`,
  'an aggregate after a REPARTITION hint': (table) =>
    `SELECT k, max(x) FROM (SELECT /*+ REPARTITION(5, k) */ * FROM ${table}) GROUP BY k`,
};

export function skewedAggregate(choices, query) {
  const { text, hotName } = inputs(choices);
  return cell(choices, text, query(hotName));
}
