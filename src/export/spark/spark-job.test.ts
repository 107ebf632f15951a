// What a job says and holds. That Spark runs it is for the systems tests.
import { afterAll, beforeAll, expect, test } from 'vitest';
import { importFiles } from '../../ingest';
import { fileOf, startImportingEngine } from '../../ingest/testing';
import { checkRun, MODULES, programFor, strategiesOf } from '../../modules';
import { sparkJob } from '.';
import { literal, sqlBlock } from './python-text';

let engine;
const log = (name, ...rows) => ({ name, content: new Blob([['session_id,time,page', ...rows].join('\n')]) });

beforeAll(async () => {
  engine = await startImportingEngine();
  await importFiles(engine, [log('b.csv', 's,2019-07-17 08:00:00,1')]);
});
afterAll(() => engine.close());

test('no value of a parameter gets into the SQL but through a blank', () => {
  const sqlFor = (module, strategy, n) => {
    const lists = ['professionals', 'cities', 'sex', 'keywords', 'categoryIds', 'targetPageFlow'];
    const numbers = [
      'startAge',
      'endAge',
      'sampleSize',
      'seed',
      'blacklistThreshold',
      'window',
      'depth',
      'start',
      'startEvent',
      'returnEvent',
    ];
    const param = {
      ...Object.fromEntries(lists.map((key) => [key, Array.from({ length: n }, (_, i) => n + i)])),
      ...Object.fromEntries(numbers.map((key) => [key, n])),
      interval: n > 2 ? 'hour' : 'month',
      steps: [`event ${n}`, { page: n }],
      ...(n > 2 && { startDate: '2019-07-17', endDate: '2019-07-18' }),
    };
    const { steps, findings } = programFor(engine, checkRun(module, param, strategy), true);
    return [...steps, ...findings].map(({ sql }) => sql);
  };
  for (const module of MODULES) {
    for (const { name } of strategiesOf(module))
      expect(sqlFor(module, name, 2)).toEqual(sqlFor(module, name, 3));
  }
});

test("a job has the strategy's settings, without those that are sized for a tab", () => {
  const { script, notes } = sparkJob(engine, { module: 'sessions', strategy: 'adaptive' });
  expect(script).toContain('"spark.sql.adaptive.enabled": "true"');
  expect(script).toContain('"spark.sql.autoBroadcastJoinThreshold": "-1"');
  expect(script).not.toMatch(/InBytes|minPartition|spark\.executor|"shufflebook\./);
  expect(notes.join()).toContain('spark.sql.adaptive.advisoryPartitionSizeInBytes');
});

test('a job that lacks a table is refused', () => {
  expect(() => sparkJob(engine, { module: 'ads' })).toThrow('needs the table ad_log');
});

test('a stored view is defined again, on the tables that it reads', async () => {
  await engine.session.sql('CREATE VIEW pages (page) AS SELECT page_id FROM user_visit_action');
  const { script, inputs } = sparkJob(engine, { cells: [{ sql: 'SELECT * FROM pages' }], tables: ['pages'] });
  expect(script).toContain('CREATE VIEW `pages` (`page`) AS\nSELECT page_id FROM user_visit_action');
  expect(inputs).toEqual([{ flag: '--actions ', paths: ['b.csv'] }]);
});

test('text cannot end a Python string', () => {
  expect(literal('"\\\n\u202e')).toBe(String.raw`"\"\\\n\U0000202e"`);
  expect(sqlBlock(`SELECT '\\', "a"`)).toBe(`r"""\nSELECT '\\', "a"\n"""`);
  expect(sqlBlock('"""\r')).toBe(String.raw`"\"\"\"\r"`);
});

test('a job reads the files for as long as the table is what they hold', async () => {
  const read = () => sparkJob(engine, { module: 'sessions' }).inputs[0].paths;
  await importFiles(engine, [log('c.csv', 't,2019-07-17 08:00:00,1')], { mode: 'append' });
  expect(read()).toEqual(['b.csv', 'c.csv']);
  await engine.session.sql(
    'INSERT OVERWRITE user_visit_action SELECT * FROM user_visit_action WHERE seq > 0',
  );
  expect(read()).toEqual(['user_visit_action.parquet']);
});

test('a job spells every zone as Spark does', async () => {
  await importFiles(engine, [
    { ...log('z.csv', 's,2019-07-17 08:00:00,1'), corrections: { timeZone: 'Asia/tokyo' } },
  ]);
  engine.session.settings.set('spark.sql.session.timeZone', 'Asia/shanghai');
  const sql = "SET TIME ZONE 'europe/paris'; SET spark.sql.session.timeZone = us/pacific; SELECT 1";
  const scripts = [{ module: 'page-flow' }, { cells: [{ name: 'a', sql }], tables: [] }].map(
    (request) => sparkJob(engine, request).script,
  );
  engine.session.settings.reset();
  const zones = new Set(scripts.join().match(/\b(asia|europe|us)\/\w+/gi));
  expect([...zones].sort()).toEqual(['Asia/Shanghai', 'Asia/Tokyo', 'Europe/Paris', 'US/Pacific']);
});

test('a job keeps the last row of each id where the import did', async () => {
  const users = (name) => ({ ...fileOf('user_info', [{ user_id: 1, age: 30 }]), name });
  const script = () =>
    sparkJob(engine, { cells: [{ sql: 'SELECT * FROM user_info' }], tables: ['user_info'] }).script;
  await importFiles(engine, [users('a.txt')]);
  expect(script()).not.toContain('row_number()');
  await importFiles(engine, [users('b.txt')], { mode: 'append' });
  expect(script()).toMatch(
    /rows = numbered\(rows\).*PARTITION BY user_id ORDER BY seq DESC.*def numbered\(/s,
  );
});

test('a table of another database is named as missing from the job', async () => {
  await engine.session.sql('CREATE DATABASE shop');
  await engine.session.sql('CREATE TABLE shop.orders (n INT)');
  const { notes } = sparkJob(engine, {
    cells: [{ sql: 'SELECT * FROM shop.orders' }],
    tables: ['shop', 'orders'],
  });
  expect(notes[0]).toContain('and not shop.orders');
});

test('only the ads run as a stream, with ids of known types', () => {
  expect(() => sparkJob(engine, { module: 'sessions', stream: {} })).toThrow('Only `ads` runs as a stream');
  const withIds = (user) => sparkJob(engine, { module: 'ads', stream: { idTypes: { user, ad: 'BIGINT' } } });
  expect(withIds('STRING').script).toContain('try_cast(user_id AS STRING)');
  expect(() => withIds('INT); DROP')).toThrow('BIGINT or STRING');
});

test("a job's tables in MySQL have the results' own column names", () => {
  expect(sparkJob(engine, { module: 'sessions' }).script).toContain('\n  `0s` DOUBLE,');
});
