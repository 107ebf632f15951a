// Files as people save them. Spark must read the rows that the import did, and number them alike.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { createShufflebook } from '../../dist/node/index.js';
import { exported, inputAt, newFolder, records, tablesIn, writeFiles } from './jobs.js';

const lines = (...rows) => `${rows.join('\n')}\n`;
const hive = (...rows) => lines(...rows).replaceAll('|', '\x01');
const json = (...rows) => lines(...rows.map((row) => (typeof row === 'string' ? row : JSON.stringify(row))));

const ACTIONS = 'user_visit_action';
const REES46 = 'event_time,event_type,product_id,category_id,category_code,brand,price,user_id,user_session';

const TIMES = [
  '2019-07-17 8:05:09',
  '2019/7/17 08',
  '2019-07-17',
  '2019-07-17T08:05:09.25+08:00',
  '2019-07-17 08:05Z',
  '2019-07-17 08:05:09,5 +0530',
  '2019.07.17 08:05:09 UTC',
  '7/17/2019 8:05 PM',
  '7/17/2019 12:05:01 am',
  '7/17/19 1:02',
  '17 Jul 2019',
  'Wed, July 17th, 2019 at 12:30 PM',
  '2019年7月17日 8时5分',
  '2019年7月17日 下午3:04:05',
  '20190717080509',
  '2019071708',
  '20190717',
  '1563350709',
  '1563350709.5',
  '1563350709123',
  '1563350709123456789',
  '999999999',
  '2019-11-03 01:30:00',
  '2019-03-10 02:30:00',
  '2019-02-30 01:00:00',
  '12:30:00',
  'soon',
];

/** For each case, its files, and the table that each file or folder is imported as. */
const CASES = {
  "Hive's text, underscores and printed rows": {
    files: {
      'a/day 2+[x].txt': hive(
        '2019-07-18|0|s2|1|2019-07-18 9:00:00|"new|\\N|null|NULL|null|1,2|3|0',
        '2019-07-18|1|s2|1',
        '2019-07-18|1.0|s2|2|2019-07-18 9:00:00|15"|-1|-1|[1, 2]|4, 5|||1',
      ),
      'a/day 1.txt.gz': gzipSync(hive('2019-07-17|2|s1|3|2019-07-17 23:59:59|火锅|0|9007199254740993|||||')),
      'b.txt': lines(
        '2019-07-17_95_x-1_37_2019-07-17 00:00:02_手机_-1_-1_null_null_null_null_3',
        '2019-07-17_95_x-1_48_2019-07-17 00:00:10_null_16_98_null_null_null_null_19',
      ),
      'users.txt': lines(
        '[0,user0,name0,19,p44,city96,male]',
        '[1,user1,name1,old,p0,city2,male]',
        '[2,u,n,20.0,p,c,]',
      ),
      'products.txt': hive('0|product0|{"product_status":1}', '1|product1|{"product_status":0}'),
      // 北京 and 华北 in GBK.
      'cities.txt': Buffer.from('1\t\xb1\xb1\xbe\xa9\t\xbb\xaa\xb1\xb1\r\n', 'latin1'),
      'ads.log': lines('1516609143867 6 7 64 16', '1516609143869 9 4 75 18'),
    },
    inputs: {
      a: ACTIONS,
      'b.txt': ACTIONS,
      'users.txt': 'user_info',
      'products.txt': 'product_info',
      'cities.txt': 'city_info',
      'ads.log': 'ad_log',
    },
  },
  'event logs, with sessions to be found and ids that are text': {
    files: {
      'a.csv': lines(
        `\ufeff${REES46}`,
        '2019-10-01 00:00:00 UTC,view,44,2103807459595387724,,"a, ""b""",35.79,007,s1',
        REES46,
        '2019-10-01 00:00:01 UTC,purchase,45,2053013552326770905,x,y,1,007,',
        '2019-10-01 00:00:01 UTC,remove_from_cart,45,1,x,y,1,,',
      ),
      'b.csv': lines(
        '5,1715,14,pv,1511658000',
        '5,1715,14,cart,1511659800',
        '5,1716,14,buy,1511661601',
        '6,1,2,fav,1511658000',
      ),
      'c.jsonl': json(
        {
          session: 12,
          events: [
            { aid: 1, ts: 1659304800025, type: 'clicks' },
            { aid: 2, ts: 1659304800025, type: 'orders' },
          ],
        },
        '{"session": 13, "events": [',
        { session: 14, events: [{ aid: 3, ts: 1659304900000, type: 'carts' }] },
      ),
      'd.jsonl': json(
        {
          event_timestamp: 1659304800025000,
          event_name: 'view',
          user_pseudo_id: 'u',
          event_params: { ga_session_id: 5, page_location: 'https://shop.example/a?x=1#/b' },
        },
        { event_timestamp: 1659304800026000, event_name: 'scroll', user_pseudo_id: 'u' },
      ),
      'users.csv': lines(
        'Our users,,,,,',
        'user_id,username,name,age,professional,city',
        '007,"two\nlines", padded ,30,"say ""hi""",c',
      ),
      'products.csv': Buffer.from(
        '\ufeffproduct_id,product_name,extend_info\r\n44,火锅,"say \\"hi\\""\r\n',
        'utf16le',
      ),
      'ads.csv': lines(
        'time,province,city,user_id,ad_id,event',
        '1516609143867,a,b,1,2,',
        '1516609143867,a,b,1,2,Impression',
        '1516609143867,a,b,1,2,hover',
      ),
    },
    inputs: {
      'a.csv': ACTIONS,
      'b.csv': ACTIONS,
      'c.jsonl': ACTIONS,
      'd.jsonl': ACTIONS,
      'users.csv': 'user_info',
      'products.csv': 'product_info',
      'ads.csv': 'ad_log',
    },
  },
  "a log's own columns, amounts, anonymous visitors and ids that mean none": {
    files: {
      'a.csv': lines(
        'time,user_id,device_id,session_id,event,price,qty,seq,Tag,tag,"a `b`.c",score,ok,starts_session',
        '45366.375,NA,d1,-1,view,"$1,299.00",2,1,NA,007,x,1.5,true,1',
        '"45366,3756944444",7,d1,-1,purchase,"12,50 €",1.0,2,DE,8,y,NA,false,1',
        '45366.38,-,42,s,,free,,3,,,,2,,1',
        'soon,7,d1,s,view,1,1,x,,,,x,x,x',
      ),
      'b.jsonl': json(
        { time: 1710493200, user_id: 42, event: 'buy', revenue: 3.5, score: 7, device: { os: 'x' } },
        { time: 1710493201, user_id: 42, event: 'view', sku: 'N/A' },
      ),
      'c.txt': hive('2024-03-15|7|-1|2|2024-03-15 9:02:00||NA|1|1,NA||||None'),
      'ads.csv': lines('time,province,city,user_id,ad_id,price', '1516609143867,a,b,NaN,2,0.25'),
    },
    inputs: { 'a.csv': ACTIONS, 'b.jsonl': ACTIONS, 'c.txt': ACTIONS, 'ads.csv': 'ad_log' },
  },
  'every spelling of time, in a zone of its own': {
    files: { 'log.tsv': lines('session_id\ttime\tpage', ...TIMES.map((time) => `s\t${time}\t1`)) },
    inputs: { 'log.tsv': ACTIONS },
    corrections: { timeZone: 'America/New_York', dateOrder: 'month-first' },
    // The days stay those of the import's zone.
    zone: 'Pacific/Honolulu',
  },
  'plain tables, with odd names and folders': {
    files: {
      'prices/day=2019-07-17/part-0.csv': lines(
        'id;"a `b"""""".c ${x} \\";price;ok;at',
        '1;x;1.234,5;true;17.07.2019 08:00',
      ),
      'prices/day=2019-07-18/part-0.csv': lines(
        'id;"a `b"""""".c ${x} \\";price;ok;at',
        '2;;0,5;FALSE;18.07.2019 09:00',
      ),
      'notes.jsonl': json(
        { id: 1, user: { name: 'a' }, tags: ['x', 1] },
        '{"id": 9007199254740993, "user.name": null}',
      ),
    },
    inputs: { prices: 'prices', 'notes.jsonl': 'notes' },
  },
};

export function fileTests(bench) {
  let shufflebook;
  beforeAll(async () => {
    const conf = { 'spark.sql.session.timeZone': 'Asia/Shanghai', 'spark.sql.shuffle.partitions': '2' };
    shufflebook = await createShufflebook({ conf });
  });
  afterAll(() => shufflebook?.close());

  async function imported({ files, inputs, corrections, zone }) {
    await shufflebook.sql('RESET');
    const folder = newFolder(bench);
    writeFiles(folder, files);
    for (const { name, origin } of await shufflebook.tables())
      if (origin === 'imported') await shufflebook.dropTable(name);
    await shufflebook.importFiles(
      Object.entries(inputs).map(([path, table]) => inputAt(join(folder, path), table, corrections)),
    );
    if (zone) await shufflebook.sql(`SET TIME ZONE '${zone}'`);
    const tables = [...new Set(Object.values(inputs))];
    const cells = tables.map((name) => ({
      name,
      sql: `SELECT * FROM ${name} ORDER BY ${/action|ad_/.test(name) ? 'seq' : 'ALL'}`,
    }));
    const wanted = {};
    for (const { name, sql } of cells) wanted[name] = records(await shufflebook.sql(sql));
    const { job, out, ...rest } = await exported(bench, shufflebook, { cells, tables });
    const run = (...args) => bench.spark.call('run', job, ['--out', out, ...args]);
    return { folder, wanted, run, out, ...rest };
  }

  test.each(Object.entries(CASES))('%s', async (_, given) => {
    const { wanted, run, out, copies } = await imported(given);
    expect(copies).toEqual([]);
    await run();
    expect(tablesIn(out)).toEqual(wanted);
  });

  test('Parquet, with timestamps, ids as doubles, and lists', async () => {
    const query = `SELECT DATE '2019-07-17' AS date, CAST(id * 12345678 AS DOUBLE) AS user_id, 's' AS session_id,
      timestamp_micros(1563400000000000 + id * 250010) AS action_time, array(id, 0) AS pay_category_ids, CAST(id AS DECIMAL(9, 2)) AS price,
      CAST(id AS INT) AS stock, array('a') AS tags, id AS serial FROM range(30)`;
    const file = Buffer.from(await (await shufflebook.exportRows({ query }, 'parquet')).arrayBuffer());
    const files = {
      'log/part-1.parquet': file,
      'log/part-0.parquet': file,
      'log/_SUCCESS': '',
      'typed.parquet': file,
    };
    const { wanted, run, out, copies } = await imported({
      files,
      inputs: { log: ACTIONS, 'typed.parquet': 'typed' },
    });
    expect(copies).toEqual([]);
    await run();
    expect(tablesIn(out)).toEqual(wanted);
  });

  const fixture = (name) => readFileSync(new URL(`parquet/${name}.parquet`, import.meta.url));

  test('Parquet with nanoseconds, unsigned integers and a column of nulls, also beside microseconds', async () => {
    const files = {
      'log/a.parquet': fixture('nanos'),
      'log/b.parquet': fixture('micros'),
      'typed.parquet': fixture('nanos'),
    };
    const { wanted, run, out, copies } = await imported({
      files,
      inputs: { log: ACTIONS, 'typed.parquet': 'typed' },
    });
    expect(copies).toEqual([]);
    await run();
    expect(tablesIn(out)).toEqual(wanted);
  });

  test('Parquet that Spark cannot read goes as a copy, and the note says why', async () => {
    const causes = {
      clock: 'times of day in its column "v"',
      uuid: 'UUIDs',
      half: '16-bit floats',
      nested: 'nested times in nanoseconds',
      brotli: 'Brotli',
    };
    const tables = Object.keys(causes);
    const { wanted, run, out, copies, notes } = await imported({
      files: Object.fromEntries(tables.map((name) => [`${name}.parquet`, fixture(name)])),
      inputs: Object.fromEntries(tables.map((name) => [`${name}.parquet`, name])),
    });
    expect(copies).toEqual(tables);
    expect(notes).toEqual(Object.values(causes).map((cause) => expect.stringContaining(cause)));
    await run();
    expect(tablesIn(out)).toEqual(wanted);
  });

  test('seq follows the file when Spark reads it in many blocks', async () => {
    const rows = Array.from({ length: 600 }, (_, i) => (i % 50 === 49 ? 'broken' : `s${i},1563350709,${i}`));
    const { wanted, run, out } = await imported({
      files: { 'log.csv': lines('session_id,time,page', ...rows) },
      inputs: { 'log.csv': ACTIONS },
    });
    const said = await run(
      '--conf',
      'spark.sql.files.maxPartitionBytes=2000',
      '--conf',
      'spark.sql.files.openCostInBytes=1',
    );
    expect(said).toContain('log.csv: set aside 12 of 600 lines.');
    expect(tablesIn(out)).toEqual(wanted);
  });

  test('a table from a file that Spark cannot read goes as a copy', async () => {
    const files = { 'log.zip': zipSync({ 'log.tsv': readFileSync('e2e/files/actions.tsv') }) };
    const { wanted, run, out, copies, notes } = await imported({ files, inputs: { 'log.zip': ACTIONS } });
    expect(copies).toEqual([ACTIONS]);
    expect(notes.join()).toContain('in an archive');
    await run();
    expect(tablesIn(out)).toEqual(wanted);
  });

  test('a job reads other files like the sample, and stops at those that are not', async () => {
    const header = 'city_id,city_name,area';
    const files = {
      'sample.csv': lines(header, '1,a,bb'),
      'all.csv': lines(header, '1,a,b', '2,c,d'),
      'swapped.csv': lines('city_id,area,city_name', '1,b,a'),
      'narrow.csv': lines(header, '1,a', '2,b'),
      'text.csv': lines(header, '007,a,b'),
    };
    const { folder, run, out } = await imported({ files, inputs: { 'sample.csv': 'city_info' } });
    const from = (name) => run('--cities', join(folder, name));
    await expect(from('swapped.csv')).rejects.toThrow('lacks the header');
    await expect(from('narrow.csv')).rejects.toThrow('2 of 2 lines do not fit');
    await expect(from('text.csv')).rejects.toThrow('007 is not an integer');
    await from('all.csv');
    expect(tablesIn(out).city_info.map(({ city_id }) => city_id)).toEqual([1, 2]);
    await expect(from('all.csv')).rejects.toThrow('already exists');
  });
}
