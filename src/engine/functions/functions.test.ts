import { readdirSync, readFileSync } from 'node:fs';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { createEngine } from '../driver/session/engine';
import { testPlatform } from '../testing';
import { functionNames } from '.';
import { MISSING } from './missing';

const engine = await createEngine(await testPlatform(), {
  'spark.executor.instances': '1',
  'spark.sql.shuffle.partitions': '2',
  'spark.sql.session.timeZone': 'America/Los_Angeles',
});
afterAll(() => engine.close());

/** In the form that record.py writes. */
async function answer(selected) {
  const { rows } = await engine.session.sql(
    `SELECT typeof(v), CAST(v AS STRING) FROM (SELECT ${selected}) AS q(v)`,
  );
  const values = rows.map((row) => JSON.stringify(row[1]));
  if (/OVER|GROUP BY/.test(selected)) values.sort();
  return [rows[0][0], ...values].join(' ');
}

const failure = (selected) =>
  answer(selected).then(
    (unexpected) => ({ message: `gave ${unexpected}` }),
    (error) => error,
  );

const folder = new URL('spark-answers/', import.meta.url);
describe.each(readdirSync(folder).filter((name) => name.endsWith('.txt')))(
  "Spark's answers in %s",
  (name) => {
    beforeAll(
      () => void engine.session.settings.set('spark.sql.ansi.enabled', String(!name.startsWith('non-ansi'))),
    );
    afterAll(() => engine.session.settings.reset('spark.sql.ansi.enabled'));
    const cases = [...readFileSync(new URL(name, folder), 'utf8').matchAll(/^(\S.*)\n {2}(.*)/gm)];
    test.each(cases.map((match) => match.slice(1)))('%s', async (selected, expected) => {
      // Only an error with one of Spark's classes counts: DuckDB tripping over our SQL does not.
      if (expected === 'error') expect((await failure(selected)).message).toMatch(/\[[A-Z_]+\] /);
      else expect(await answer(selected)).toBe(expected);
    });
  },
);

test.each([
  ["xpath('<a/>', 'a')", "Spark's function `xpath` is not supported"],
  ["'a' RLIKE 'a*+'", 'a possessive quantifier'],
  ["sha2('a', 512)", '`sha2` with 512 bits'],
  ["from_json('{}', 'a INT', map('allowComments', 'true'))", "`from_json` with the option 'allowComments'"],
])('%s is refused by name', async (selected, reason) => {
  expect(await failure(selected)).toMatchObject({
    kind: 'unsupported',
    message: expect.stringContaining(reason),
  });
});

test.each([
  ['year(1)', '`year` needs DATE as argument 1, but got INT'],
  ['substr()', '`substr` takes 2 to 3 arguments, but got 0'],
  ["from_json('{}', 'a INTT')", "cannot read the schema 'a INTT'"],
])('%s says what is wrong and where', async (selected, reason) => {
  const expected = { kind: 'analysis', position: { line: 1 }, message: expect.stringContaining(reason) };
  expect(await failure(selected)).toMatchObject(expected);
});

test('a thousand ORs run', async () => {
  const anyOf = Array.from({ length: 1000 }, (_, i) => `id * 2 = ${i}`).join(' OR ');
  expect(await answer(`count_if(${anyOf}) FROM range(2000)`)).toBe('bigint "500"');
});

test('calls that use an argument several times can be nested deeply', async () => {
  const nested = Array.from({ length: 30 }).reduce((inner) => `nullif(pmod(${inner}, id + 7), -1)`, 'id');
  expect(await answer(`${nested} FROM range(2)`)).toBe('bigint "0" "1"');
});

test('no function is both defined and listed as missing', () => {
  expect(functionNames().filter((name) => MISSING.has(name))).toEqual([]);
});
