import { expect, test } from 'vitest';
import { startTestEngine } from '../../../testing/engine';

const { rows, run } = await startTestEngine();

test('BY NAME matches the fields of structs at any depth, and a list of columns does not', async () => {
  const [pair, given] = ['STRUCT<a:INT,b:BIGINT>', "named_struct('B', 2, 'a', 1)"];
  await run(`CREATE TABLE nested (s ${pair}, l ARRAY<${pair}>, m MAP<STRING,${pair}>) USING parquet`);
  await run(`INSERT INTO nested BY NAME SELECT map('k', ${given}) m, array(${given}, NULL) l, ${given} s`);
  expect(await rows("SELECT s.a, l[0].a, l[1] IS NULL, m['k'].a FROM nested")).toEqual([[1, 1, true, 1]]);
  await run(`INSERT OVERWRITE nested (s) SELECT ${given}`);
  expect(await rows('SELECT s.a FROM nested')).toEqual([[2]]);
  const insert = (fields) => run(`INSERT INTO nested BY NAME SELECT named_struct(${fields}) s`);
  await expect(insert("'x', 1, 'b', 2")).rejects.toThrow('no value for the field `s.a`');
  await expect(insert("'a', 1, 'b', 2, 'c', 3")).rejects.toThrow("the query's field `c`");
});

test('an empty partition value is null', async () => {
  await run("CREATE TABLE parts USING parquet PARTITIONED BY (p) AS SELECT '' note, '' p");
  await run("INSERT INTO parts VALUES ('', ''), ('', ' ')");
  expect(await rows('SELECT note, p FROM parts ORDER BY p')).toEqual([
    ['', null],
    ['', null],
    ['', ' '],
  ]);
  await expect(run("INSERT INTO parts PARTITION (p = '') VALUES ('x')")).rejects.toThrow('is empty');
});

test('CHAR is padded, and CHAR and VARCHAR refuse what does not fit', async () => {
  await run(
    'CREATE TABLE codes (c CHAR(3), d CHAR(5), v VARCHAR(3), l ARRAY<CHAR(2)>, p CHAR(2)) USING parquet PARTITIONED BY (p)',
  );
  await run("INSERT INTO codes PARTITION (p = 'x') VALUES ('old', '', '', NULL)");
  await run("INSERT OVERWRITE codes PARTITION (p = 'x') VALUES ('火', '火', 'ab    ', array('y', NULL))");
  expect(await rows('SELECT * FROM codes')).toEqual([['火  ', '火    ', 'ab ', ['y ', null], 'x ']]);
  for (const [column, value] of [
    ['c', "'abcd'"],
    ['v', '1234'],
    ['l', "array('abc')"],
    ['p', "'abc'"],
  ])
    await expect(run(`INSERT INTO codes (${column}) VALUES (${value})`)).rejects.toThrow(
      'EXCEED_LIMIT_LENGTH',
    );

  const padded = [
    "c = '火'",
    "'火      ' <=> c",
    'c = d',
    "c IN ('a', '火')",
    "c <= concat('火', '')",
    "p = 'x'",
  ];
  const plain = ["v = 'ab'", "upper(c) = '火'", "c IN ('火', v)", "c BETWEEN '火' AND '火'"];
  expect(await rows(`SELECT ${padded}, ${plain} FROM (SELECT DISTINCT c, d, v, p FROM codes)`)).toEqual([
    [...padded.map(() => true), ...plain.map(() => false)],
  ]);
  expect(await rows('SELECT count(*) FROM codes JOIN (SELECT d AS c FROM codes) USING (c)')).toEqual([[1]]);

  await run('CREATE TABLE copied USING parquet AS SELECT c AS z, upper(c) u, l FROM codes');
  expect((await rows('DESCRIBE copied')).map(([, type]) => type)).toEqual([
    'char(3)',
    'string',
    'array<char(2)>',
  ]);
});
