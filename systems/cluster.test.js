// Exported jobs on a Spark cluster, between Kafka and MariaDB.
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Admin, Producer, stringSerializers } from '@platformatic/kafka';
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from 'vitest';
import { createShufflebook } from '../dist/node/index.js';
import {
  click,
  expectTables,
  lineOf,
  MIDNIGHT,
  TABLES,
} from '../src/modules/analyses/ads/testing/harness.js';
import { referenceTables } from '../src/modules/analyses/ads/testing/reference.js';
import { startBroker } from './kafka/broker.js';
import { startMariaDb } from './mysql/server.js';
import { startCluster } from './spark/cluster.js';
import { CLI } from './support/page.js';
import { freePorts } from './support/service.js';

const LOGIN = { MYSQL_USER: 'spark_writer', MYSQL_PWD: "s3cret'&=word" };
const UTC = ['--conf', 'spark.sql.session.timeZone=UTC'];
const MINUTES = 60_000;
const folder = mkdtempSync(join(tmpdir(), 'cluster-'));
let cluster, broker, database, jdbc;

const cli = (...args) => execFileSync(process.execPath, [CLI, ...args], { encoding: 'utf8', stdio: 'pipe' });
const sql = (text, name = 'shop') =>
  database.client(text, '--default-character-set=utf8mb4', '--raw', name).trim();
const rows = (columns, rest) =>
  sql(`SELECT JSON_ARRAY(${columns}) FROM ${rest}`)
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line));

function subfolder(name) {
  mkdirSync(join(folder, name));
  return join(folder, name);
}

function expectNoLogin(...outputs) {
  const logs = readdirSync(cluster.events, { recursive: true }).filter((name) => /(^|\/)events_/.test(name));
  expect(logs.length).toBeGreaterThan(0);
  for (const text of [...outputs, ...logs.map((name) => readFileSync(join(cluster.events, name), 'utf8'))])
    expect(/s3cret|spark_writer/.exec(text)?.[0]).toBeUndefined();
}

beforeAll(async () => {
  const [port] = await freePorts(1);
  jdbc = ['--jdbc-url', `jdbc:mysql://127.0.0.1:${port}/shop`];
  await Promise.all([
    startCluster(subfolder('spark')).then((started) => (cluster = started)),
    startBroker(subfolder('kafka')).then((started) => (broker = started)),
    startMariaDb(subfolder('mysql'), port).then((started) => (database = started)),
  ]);
  sql(
    `CREATE DATABASE shop; CREATE DATABASE dumped; DELETE FROM global_priv WHERE user = ''; FLUSH PRIVILEGES;
     GRANT ALL ON shop.* TO spark_writer@'%' IDENTIFIED BY "${LOGIN.MYSQL_PWD}"`,
    'mysql',
  );
}, 10 * MINUTES);

afterAll(async () => {
  await Promise.all([cluster?.stop(), broker?.stop('SIGKILL'), database?.stop()]);
  rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
});

test(
  'a batch task goes from its row to the rows that a dump has, in place of its earlier ones',
  { timeout: 10 * MINUTES },
  async () => {
    const data = subfolder('data');
    cli('generate', '--actions', '1500', '--out', data, ...UTC);
    const inputs = [
      '--actions',
      join(data, 'user_visit_action.csv'),
      '--users',
      join(data, 'user_info.csv'),
      ...UTC,
    ];
    const dump = (param, into) => {
      cli(
        'run',
        'page-flow',
        ...inputs,
        '--param',
        JSON.stringify(param),
        '--mysql',
        join(data, 'dump.sql'),
        '--task-id',
        '7',
      );
      sql(readFileSync(join(data, 'dump.sql'), 'utf8'), into);
    };
    const param = { targetPageFlow: '3,1,2' };
    cli(
      'export-spark',
      'page-flow',
      ...inputs,
      '--param',
      '{"targetPageFlow": "1,2", "endDate": "2001-01-01"}',
      '--out',
      data,
    );
    dump({ targetPageFlow: '1,2,3,4,5' }, 'shop');
    dump(param, 'dumped');
    sql(
      `UPDATE task SET task_param = '${JSON.stringify(param)}', task_status = 'queued', start_time = NULL, finish_time = NULL`,
    );
    const submit = (login) =>
      cluster.submit(
        join(data, 'job.py'),
        [...jdbc, '--task-id', '7', '--conf', 'spark.sql.shuffle.partitions=2'],
        login,
      );

    const run = submit(LOGIN);
    expect(await run.ended, run.output()).toBe(0);
    expect(rows('task_status, finish_time > start_time + INTERVAL 1 SECOND', 'task')).toEqual([
      ['finished', true],
    ]);
    const results = (name) =>
      ['page_split_convert_rate', 'page_funnel'].map((table) => sql(`SELECT * FROM ${table}`, name));
    expect(results('shop')).toEqual(results('dumped'));
    expect(results('shop')[1].split('\n')).toHaveLength(3);

    sql(`UPDATE task SET task_param = '{"targetPageFlow": "1"}'`);
    const [bad, refused] = [submit(LOGIN), submit({ ...LOGIN, MYSQL_PWD: 's3cret' })];
    expect([await bad.ended, await refused.ended]).toEqual([1, 1]);
    expect(bad.output()).toContain('targetPageFlow needs two or more pages');
    expect(refused.output()).toContain('MySQL refused MYSQL_USER and MYSQL_PWD');
    expect(rows('task_status', 'task')).toEqual([['failed']]);
    expect(results('shop')).toEqual(results('dumped'));
    expectNoLogin(run.output(), bad.output(), refused.output(), readFileSync(join(data, 'job.py'), 'utf8'));
  },
);

const THRESHOLD = 6;
const BOT = 2 ** 53 - 1;
const MALFORMED = [
  'not an event',
  '170 p c 1 1',
  `${MIDNIGHT} p c 007 1`,
  `${MIDNIGHT} p c 1 \\N`,
  `${MIDNIGHT} p c 1 1 tap`,
  lineOf(click({ time: Date.UTC(2200, 0) })),
];

/** Over three hours around midnight, with some that are late. A bot clicks in each third. */
const EVENTS = Array.from({ length: 1800 }, (_, i) =>
  click({
    time: MIDNIGHT + (i % 17 === 0 ? i - 900 : i) * 6000 - 90 * MINUTES,
    province: ['浙江', "o'hio", null][i % 3],
    city: ['a', 'A', 'b\\'][(i % 7) % 3],
    ad: i % 23 === 0 ? 10 : 8 + (i % 4),
    user: i % 23 === 0 ? BOT : i % 29 === 0 ? null : (i * i) % 41,
    click: i % 23 === 0 || i % 5 < 2,
  }),
);

async function usingKafka(Client, options, work) {
  const client = new Client({
    clientId: 'test',
    bootstrapBrokers: [broker.address],
    retries: 100,
    retryDelay: 200,
    ...options,
  });
  await work(client).finally(() => client.close());
}

function produce(messages) {
  return usingKafka(Producer, { serializers: stringSerializers, idempotent: true }, (producer) =>
    producer.send({ messages: messages.map((message) => ({ topic: 'ads', ...message })) }),
  );
}

const produceEvents = (from, to) =>
  produce(EVENTS.slice(from, to).map((event) => ({ key: String(event.user), value: lineOf(event) })));

/** The tab's stream on all the lines, as rows and their columns. */
async function inTheTab(lines) {
  const shufflebook = await createShufflebook({
    conf: {
      'spark.executor.instances': '1',
      'spark.sql.session.timeZone': 'UTC',
      'shufflebook.streaming.batchInterval': '10ms',
    },
  });
  onTestFinished(() => shufflebook.close());
  const source = { kind: 'file', name: 'ads.log', content: new Blob([lines.join('\n')]), rate: 1e7 };
  await shufflebook.controlStream({ action: 'create', source, blacklistThreshold: THRESHOLD });
  await vi.waitUntil(async () => (await shufflebook.streamStatus()).state === 'finished', {
    timeout: 3 * MINUTES,
  });
  const tables = {};
  for (const table of TABLES) tables[table] = await shufflebook.sql(`SELECT * FROM stream_${table}`);
  return tables;
}

test(
  "the stream outlives its driver and a worker, and ends with the tab's tables",
  { timeout: 20 * MINUTES },
  async () => {
    const job = subfolder('stream');
    cli(
      'export-spark',
      'ads',
      '--stream',
      '--param',
      `{"blacklistThreshold": ${THRESHOLD}}`,
      ...UTC,
      '--out',
      job,
    );
    await usingKafka(Admin, {}, (admin) =>
      admin.createTopics({ topics: ['ads'], partitions: 2, replicas: 1 }),
    );
    const drivers = [];
    const start = (most) => {
      const args = [
        '--kafka',
        broker.address,
        '--topic',
        'ads',
        ...jdbc,
        '--task-id',
        '9',
        '--checkpoint',
        job,
        '--interval',
        '1',
        '--max-messages',
        most,
      ];
      drivers.push(cluster.submit(join(job, 'job.py'), args, LOGIN));
    };
    onTestFinished(() => Promise.all(drivers.map((driver) => driver.kill())));
    const until = (isReached) =>
      vi.waitUntil(
        () => {
          if (!drivers.at(-1).running()) throw new Error(drivers.at(-1).output());
          return sql("SHOW TABLES LIKE 'stream_minutes'") && isReached();
        },
        { timeout: 8 * MINUTES, interval: 200 },
      );
    const counted = () => rows('line_count', 'stream_position')[0]?.[0] ?? 0;
    // Its transaction has changed rows that are not committed.
    const inBatch = () =>
      sql(
        'SET TRANSACTION ISOLATION LEVEL READ UNCOMMITTED; SELECT SUM(click_count) FROM ad_user_click_count',
      ) !== sql('SELECT SUM(click_count) FROM ad_user_click_count');
    const tab = await inTheTab(EVENTS.map(lineOf));
    const inMysql = () =>
      Object.fromEntries(
        TABLES.map((table) => [
          table,
          rows(
            tab[table].columns.map((name) => `\`${name}\``),
            `${table} WHERE task_id = 9`,
          ),
        ]),
      );

    await produceEvents(0, 1200);
    start('600');
    await until(() => counted() > 0 && inBatch());
    await drivers[0].kill();
    expect(counted()).toBeLessThan(1200);

    // Spark has no record of the batch that MySQL committed, as after a kill between the two commits.
    const [[checkpoint]] = rows('checkpoint', 'stream_position');
    for (const log of ['commits', 'offsets']) rmSync(join(job, checkpoint, log), { recursive: true });
    await produceEvents(1200, 1800);
    await produce([{ key: 'bad', value: `${MALFORMED.join('\r\n')}\n\n` }]);
    start('1000');
    await until(inBatch);
    await cluster.workers[0].stop('SIGKILL');
    await until(() => counted() >= EVENTS.length + MALFORMED.length);
    expectTables(inMysql(), Object.fromEntries(TABLES.map((table) => [table, tab[table].rows])));
    expect(tab.ad_blacklist.rows).toContainEqual([BOT]);
    expect(tab.ad_blacklist.rows.length).toBeGreaterThan(1);
    expect(rows('line_count, skipped_count', 'stream_position')).toEqual([[1806, 6]]);
    expect(rows('line', 'stream_skipped').flat().sort()).toEqual(MALFORMED.toSorted());
    expect(rows('COUNT(DISTINCT reason)', 'stream_skipped')).toEqual([[6]]);
    expect(rows('MAX(epoch_minute) - MIN(epoch_minute)', 'stream_minutes')).toEqual([[59]]);

    sql(`INSERT INTO stream_lift (task_id, user_id) VALUES (9, '${BOT}'), (9, 'nobody')`);
    await until(() => rows('outcome', 'stream_lift').flat().every(Boolean));
    expect(rows('outcome', 'stream_lift ORDER BY row_no')).toEqual([['lifted'], ['not banned']]);
    // On the day of its ban, so that its earlier clicks would count if they were not forgiven.
    const again = Array.from({ length: THRESHOLD + 3 }, () =>
      click({ time: MIDNIGHT - MINUTES, user: BOT, ad: 10 }),
    );
    await produce([{ key: String(BOT), value: again.map(lineOf).join('\n') }]);
    await until(() => counted() > 1806);
    expectTables(
      inMysql(),
      referenceTables([...EVENTS, ...again], THRESHOLD, [{ user: BOT, seq: EVENTS.length }]),
    );
    expectNoLogin(...drivers.map((driver) => driver.output()));
  },
);
