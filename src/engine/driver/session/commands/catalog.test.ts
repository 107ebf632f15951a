import { describe, expect, test } from 'vitest';
import { batchFromRows } from '../../../batch/values';
import { STRING } from '../../../core/types';
import { DRIVER_ROWS } from '../../../contract/query';
import { sorted, startTestEngine } from '../../../testing/engine';

const { engine, rows, run } = await startTestEngine({
  'spark.executor.instances': 1,
  'spark.sql.shuffle.partitions': 2,
});

async function script(text: string): Promise<void> {
  for (const statement of text.split(/;\s/)) await run(statement);
}
const shown = async (sql: string) => sorted(await rows(sql)).join(' ');
const refused = (sql: string, message: string) => expect(run(sql)).rejects.toThrow(message);

describe('databases', () => {
  test('a name means a table of the current database, and a view keeps its own', async () => {
    await script(`CREATE TABLE t AS SELECT 1 AS x; CREATE DATABASE Shop COMMENT 'mine'; USE shop;
      CREATE TABLE t AS SELECT 2 AS x; CREATE VIEW v AS FROM t; CREATE TEMP VIEW w AS FROM t`);
    expect(await shown('SELECT x, current_database() FROM t')).toBe('2,shop');
    expect(await shown('SHOW TABLES')).toBe(',w,true shop,t,false shop,v,false');
    await script('CACHE TABLE t; USE default');
    expect(await shown('FROM t, shop.v, w, spark_catalog.shop.t')).toBe('1,2,2,2');
    expect(await shown('SELECT default.t.x, shop.t.* FROM t, shop.t')).toBe('1,2');
    expect(await shown('SHOW VIEWS IN shop LIKE "v"')).toBe('shop,v,false');
    expect(await shown('DESCRIBE SCHEMA shop')).toContain('Comment,mine');
    expect(await shown('SHOW CREATE TABLE shop.t')).toContain('CREATE TABLE shop.t');
  });

  test('a backup has them, even an empty one', async () => {
    await run('CREATE SCHEMA bare');
    const backup = await engine.backUp();
    await refused('DROP DATABASE shop', 'still has `shop.t`');
    await script('DROP DATABASE shop CASCADE; DROP SCHEMA bare; DROP DATABASE IF EXISTS bare');
    expect(await shown('SHOW DATABASES')).toBe('default system');
    await engine.restore(backup);
    expect(await shown('SHOW DATABASES')).toBe('bare default shop system');
    expect(await shown('FROM shop.v')).toBe('2');
  });

  test('a table of default with a dot in its name stays there', async () => {
    await run('CREATE TABLE `bare.t` AS SELECT 3');
    await refused('FROM bare.t', 'no table or view');
    await refused('CREATE OR REPLACE TABLE bare.t (x INT)', 'dot included');
    await run('DROP DATABASE bare');
    expect(await shown('FROM `bare.t`')).toBe('3');
  });

  test('all sessions see a global temporary view', async () => {
    await run('CREATE GLOBAL TEMP VIEW g AS SELECT 4');
    expect((await engine.session.newSession().sql('FROM global_temp.g')).rows).toEqual([[4]]);
    expect(await shown('SHOW TABLES IN global_temp LIKE "g"')).toBe('global_temp,g,true');
    await refused('CREATE VIEW kept AS FROM global_temp.g', 'temporary view `global_temp.g`');
    await run('DROP VIEW global_temp.g');
    await refused('FROM global_temp.g', 'no table or view');
  });

  test.each([
    ['FROM v', 'Did you mean `shop.v`?'],
    ['USE shap', 'no database `shap`. Did you mean `shop`?'],
    ['CREATE TABLE nowhere.t (x INT)', 'no database `nowhere`'],
    ['CREATE DATABASE shop', 'already exists'],
    ['CREATE DATABASE system', 'reserved'],
    ['CREATE DATABASE `a b`', 'cannot name a database'],
    ['DROP DATABASE default CASCADE', 'cannot be dropped'],
    ['CREATE TEMP VIEW shop.x AS SELECT 1', 'in no database'],
  ])('%s is refused', refused);
});

describe('ALTER TABLE', () => {
  test('partitions are added and dropped, and an empty one lasts', async () => {
    await script(`CREATE TABLE p (x INT, y INT, m STRING) PARTITIONED BY (y, m) CLUSTERED BY (x) INTO 2 BUCKETS;
      INSERT INTO p VALUES (1, 2023, 'a'), (2, 2024, 'a'), (3, 2024, 'b');
      ALTER TABLE p ADD IF NOT EXISTS PARTITION (y = '2025', m = 'a') PARTITION (m = 'a', y = 2023);
      ALTER TABLE p DROP PARTITION (y = 2024)`);
    expect(await shown('SELECT x, count(*) FROM p GROUP BY x')).toBe('1,1');
    expect(await shown('FROM p |> WHERE y = 2025')).toBe('');
    await script(
      'ALTER TABLE p ADD COLUMN note STRING COMMENT "", n INT; INSERT INTO p VALUES (4, "d", 0, 2023, "a")',
    );
    expect(await shown('SHOW PARTITIONS p')).toBe('y=2023/m=a y=2025/m=a');
    expect(await shown('FROM p')).toBe('1,,,2023,a 4,d,0,2023,a');
    await engine.restore(await engine.backUp());
    expect(await shown('SHOW PARTITIONS p PARTITION (y = 2025)')).toBe('y=2025/m=a');
  });

  test('TRUNCATE leaves the partitions', async () => {
    await script(
      "CREATE TABLE e PARTITIONED BY (m) AS VALUES (1, 'a'), (2, 'b') t(x, m); TRUNCATE TABLE e PARTITION (m = 'a')",
    );
    expect([await shown('FROM e'), await shown('SHOW PARTITIONS e')]).toEqual(['2,b', 'm=a m=b']);
  });

  test('tables, views and columns are renamed', async () => {
    await script(`CACHE TABLE p; ALTER TABLE p RENAME COLUMN y TO year; ALTER TABLE p RENAME COLUMN X TO id;
      ALTER TABLE p RENAME TO shop.q; ALTER TABLE shop.q RENAME TO p; ALTER VIEW w RENAME TO w2; REFRESH TABLE shop.p`);
    const result = await run('SELECT id FROM shop.p WHERE year = 2023');
    expect([sorted(result.rows), result.plan]).toEqual([[[1], [4]], expect.stringContaining('In-memory')]);
    expect(await shown('FROM w2')).toBe('2');
    expect((await run('MSCK REPAIR TABLE shop.p')).warnings).toHaveLength(1);
  });

  test.each([
    ['ALTER TABLE shop.p RENAME TO t', '`shop.t` already exists'],
    ['ALTER TABLE shop.v RENAME TO u', 'Use ALTER VIEW'],
    ['ALTER TABLE shop.p ADD COLUMNS (ID INT)', 'Two columns are named'],
    ['ALTER TABLE shop.p RENAME COLUMN id TO note', 'Two columns are named'],
    ['ALTER TABLE shop.p ADD PARTITION (year = 1)', 'a value for `m`'],
    ['ALTER TABLE shop.p ADD PARTITION (year = 2023, m = "a")', 'already has the partition'],
    ['ALTER TABLE shop.p DROP PARTITION (year)', 'a value for `year`'],
    ['ALTER TABLE shop.p DROP PARTITION (year = 2023), PARTITION (year = 1)', 'no partition (year = 1)'],
    ['ALTER TABLE t DROP PARTITION (x = 1)', 'not partitioned'],
    ['REFRESH TABLE absent', 'no table or view'],
  ])('%s is refused', refused);

  test('each INSERT after one FROM reads the table as it was', async () => {
    await script(
      'CREATE TABLE u LIKE t; FROM t INSERT OVERWRITE TABLE t SELECT x + 1 INSERT INTO u SELECT x',
    );
    expect(await shown('FROM t, u')).toBe('2,1');
  });
});

describe('LOAD DATA', () => {
  const FILES: Record<string, string[]> = {
    plain: ['1|Ann|a,b|k:1,k:2,j|x,7|true|extra', '2.5||||\\N|yes', 'x'],
    headed: ['n,s', '1,a\\,b', '2,abcdef'],
    hive: ['7\x01seven'],
  };
  engine.readFilesWith(async ({ paths: [path], options }) => {
    const lines = FILES[path].slice(options.header ? 1 : 0).map((line) => [line]);
    const partitions = [batchFromRows([STRING], lines)];
    return { source: DRIVER_ROWS, schema: [{ name: 'value', type: STRING }], partitions, estimatedBytes: 1 };
  });

  test('lines are split as ROW FORMAT says, and what cannot be read is null', async () => {
    await script(`CREATE TABLE h (n INT, s STRING, a ARRAY<STRING>, m MAP<STRING, INT>, r STRUCT<p: STRING, q: INT>, b BOOLEAN)
      ROW FORMAT DELIMITED FIELDS TERMINATED BY '|' COLLECTION ITEMS TERMINATED BY ',' MAP KEYS TERMINATED BY ':'
      LINES TERMINATED BY '\\n' STORED AS TEXTFILE; LOAD DATA LOCAL INPATH 'plain' INTO TABLE h`);
    expect(await rows('FROM h ORDER BY n')).toEqual([
      [null, null, null, null, null, null],
      [1, 'Ann', ['a', 'b'], { k: 1, j: null }, { p: 'x', q: 7 }, true],
      [2, '', [], {}, null, null],
    ]);
  });

  test('it skips a header, and overwrites one partition', async () => {
    await run(`CREATE TABLE made (n INT, s VARCHAR(3)) PARTITIONED BY (d INT)
      ROW FORMAT DELIMITED FIELDS TERMINATED BY ',' ESCAPED BY '\\\\' TBLPROPERTIES ('skip.header.line.count' = '1')`);
    await run(String((await rows('SHOW CREATE TABLE made'))[0][0]).replace('made', 'd'));
    for (const day of [1, 2, 2])
      await run(`LOAD DATA INPATH 'headed' OVERWRITE INTO TABLE d PARTITION (d = ${day})`);
    expect(await shown('FROM d')).toBe('1,a,b,1 1,a,b,2 2,abc,1 2,abc,2');
  });

  test("USING hive has Hive's separators", async () => {
    await script(
      "CREATE TABLE src (key INT, value STRING) USING hive; LOAD DATA INPATH 'hive' INTO TABLE src",
    );
    expect(await shown('FROM src')).toBe('7,seven');
  });

  test.each([
    ["LOAD DATA INPATH 'plain' INTO TABLE t", 'Create it with ROW FORMAT'],
    ["LOAD DATA INPATH 'plain' INTO TABLE d", 'a value for `d`'],
  ])('%s is refused', refused);
});
