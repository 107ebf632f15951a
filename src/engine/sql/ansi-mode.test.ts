import { expect, test } from 'vitest';
import { startTestEngine } from '../testing/engine';

const { rows } = await startTestEngine({ 'spark.executor.instances': 1, 'spark.sql.shuffle.partitions': 2 });
const OFF = { 'spark.sql.ansi.enabled': false };

test.each([true, false])('rows wrap around or give null, with columnar steps %s', async (columnar) => {
  const sql = `SELECT sum(CAST(id AS INT) + 2147483647), count(10 / id), count(10 % id), sum(id + 9223372036854775805),
    sum(CAST(concat(id, '.5') AS INT)) FROM range(3)`;
  expect((await rows(sql, { ...OFF, 'shufflebook.sql.columnar': columnar }))[0].map(String)).toEqual([
    '-2147483648',
    '2',
    '2',
    '9223372036854775802',
    '3',
  ]);
});

test('a view keeps the mode in which it was made', async () => {
  await rows(`CREATE VIEW lenient AS SELECT id, 1 / id AS inverse FROM range(1)`, OFF);
  await rows(`CREATE VIEW strict AS SELECT 1 / id AS inverse FROM range(1)`);
  expect(await rows('SELECT inverse FROM lenient')).toEqual([[null]]);
  await expect(rows('SELECT inverse, 1 / id FROM lenient')).rejects.toThrow('DIVIDE_BY_ZERO');
  await expect(rows('SELECT inverse FROM strict', OFF)).rejects.toThrow('DIVIDE_BY_ZERO');
});

test('a value that does not fit its column is not stored', async () => {
  await rows('CREATE TABLE small (n TINYINT)');
  await expect(rows('INSERT INTO small SELECT id + 300 FROM range(1)', OFF)).rejects.toThrow(/overflow/i);
});

test('the last of two equal map keys can win', async () => {
  const sql = `SELECT string(map_concat(map(1, 'a', 2, 'b'), map(1, 'c')))`;
  expect(await rows(sql, { 'spark.sql.mapKeyDedupPolicy': 'LAST_WIN' })).toEqual([['{1 -> c, 2 -> b}']]);
  await expect(rows(sql)).rejects.toThrow('DUPLICATED_MAP_KEY');
});
