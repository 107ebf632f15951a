// The page's client, the driver's server and a real engine, joined by a message channel.
import { fileURLToPath } from 'node:url';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { createEngine, ShufflebookError } from '../../engine';
import { testPlatform } from '../../engine/testing';
import { connectDriver } from './driver-client';
import { serveDriver } from './driver-server';
import { NODE_STREAM_HOST } from '../stream/node-stream-host';
import { sessionsOf } from '../facade/sessions';
import { shufflebookOver } from '../driver/shufflebook';

const ENDLESS = 'SELECT sum(hash(id)) FROM range(100000000000)';

function channel() {
  const { port1, port2 } = new MessageChannel();
  return { worker: Object.assign(port1, { terminate: () => port1.close() }), inside: port2 };
}

async function start(conf) {
  const { worker, inside } = channel();
  const platform = await testPlatform(
    fileURLToPath(new URL('../executor/node-executor.ts', import.meta.url)),
  );
  serveDriver(inside, async (options) =>
    shufflebookOver(await createEngine(platform, options.conf), NODE_STREAM_HOST),
  );
  return connectDriver(worker, { conf });
}

function taskStarted(book) {
  return new Promise((resolve) => {
    const unsubscribe = book.subscribe((events) => {
      if (events.some(({ kind }) => kind === 'task')) resolve(unsubscribe());
    });
  });
}

describe('a running driver', () => {
  let book;
  beforeAll(async () => (book = await start({ 'spark.executor.instances': '2' })));
  afterAll(() => book.close());

  test("drops surplus arguments, and keeps a document's own `signal`", async () => {
    await book.writeDocument('radio', { signal: 'weak' }, () => 'not cloneable');
    expect(await book.readDocument('radio')).toEqual({ signal: 'weak' });
  });

  test("gives a script's last result as JSON", async () => {
    const script = `CREATE TEMP VIEW v AS SELECT id FROM range(5); SELECT id, DATE '2014-04-04' AS d FROM v ORDER BY id;`;
    expect(await book.sql(script, { maxRows: 1 })).toEqual({
      columns: ['id', 'd'],
      types: ['bigint', 'date'],
      rows: [[0, '2014-04-04']],
      truncated: true,
      warnings: [],
    });
    expect(await book.sql('-- nothing')).toMatchObject({ columns: [], rows: [] });
    expect(await book.status()).toEqual({
      executors: 2,
      sharedMemory: true,
      lasting: false,
      timeZone: 'UTC',
    });
  });

  test('sessions share only the tables and what the main interface defines', async () => {
    const { open, show } = sessionsOf(book);
    const [first, second] = [open(1), open(2)];
    const KEY = 'spark.sql.shuffle.partitions';
    const value = async (session, query) => (await session.sql(query)).rows[0].at(-1);
    await first.sql(`SET ${KEY} = 3; CREATE TEMP VIEW own AS SELECT 1; CREATE TABLE common AS SELECT 2 AS n`);
    expect(await value(second, `SET ${KEY}`)).toBe('200');
    expect(await value(second, 'SELECT * FROM common')).toBe(2);
    await expect(second.exportRows({ query: 'SELECT * FROM own' }, 'csv')).rejects.toThrow(
      'no table or view',
    );
    const comparison =
      '--- runs repeats=1 warmups=0\n--- variant: A\nSELECT * FROM own\n--- variant: B\nSELECT 1';
    expect((await first.compare(comparison)).asExpected).toBe(true);

    await show(1);
    expect([await value(book, `SET ${KEY}`), await value(book, 'SELECT * FROM own')]).toEqual(['3', 1]);
    await book.registerFunction('seven', () => 7, 'int');
    expect([await value(second, 'SELECT seven()'), await value(open(3), 'SELECT seven()')]).toEqual([7, 7]);
    expect(await value(open(3), `SET ${KEY}`)).toBe('200');
    await book.sql(`RESET ${KEY}`);
    expect(await value(first, `SET ${KEY}`)).toBe('200');

    await show(undefined);
    await expect(book.sql('SELECT * FROM own')).rejects.toThrow('no table or view');
    await first.close();
    await expect(open(1).sql('SELECT * FROM own')).rejects.toThrow('no table or view');
    await book.sql('DROP TABLE common');
  });

  test('an error keeps its class, kind and place', async () => {
    const error = await book.sql('SELECT 1;\nSELECT absent FROM range(1)').catch((thrown) => thrown);
    expect(error).toBeInstanceOf(ShufflebookError);
    expect(error).toMatchObject({ kind: 'analysis', position: { line: 2, column: 8 } });
  });

  test("a call's events arrive in batches, before its result", async () => {
    const batches = [];
    const unsubscribe = book.subscribe((events) => batches.push(events));
    await book.sql('SELECT id % 3, count(*) FROM range(100) GROUP BY 1', { group: 'counted' });
    unsubscribe();
    const heard = batches.flat();
    await book.sql('SELECT count(*) FROM range(100)');
    expect(batches.flat()).toEqual(heard);
    expect(batches.length).toBeLessThan(heard.length);
    const logged = (await book.events('counted')).filter(({ kind }) => kind !== 'executor');
    expect(logged.map(({ kind }) => kind)).toContain('task');
    expect(heard).toEqual(expect.arrayContaining(logged));
  });

  test('a signal stops a call, before or while it runs', async () => {
    const stop = new AbortController();
    void taskStarted(book).then(() => stop.abort());
    await expect(book.sql(ENDLESS, { signal: stop.signal })).rejects.toMatchObject({ kind: 'cancelled' });
    await expect(book.sql(ENDLESS, { signal: stop.signal })).rejects.toMatchObject({ kind: 'cancelled' });
    expect((await book.sql('SELECT count(*) FROM range(7)')).rows).toEqual([[7]]);
  });

  test('overlapping generation, tasks and imports take effect in the order of their calls', async () => {
    const log = new Blob(['2024-03-01,1,s1,1,2024-03-01 10:00:00,cake,,,,,,,0\n']);
    const [, first, , second] = await Promise.all([
      book.generate({ actions: 2000 }),
      book.run('sessions'),
      book.importFiles([{ name: 'log.csv', content: log, table: 'user_visit_action' }]),
      book.run('sessions'),
    ]);
    expect(first.tables.session_aggr_stat[0].session_count).toBeGreaterThan(100);
    expect(second.tables.session_aggr_stat[0].session_count).toBe(1);
    expect(await book.lastResult('sessions')).toEqual(second);
  });

  test('documents are stored, and deleted by undefined', async () => {
    await book.writeDocument('cell', { outputs: [1] });
    expect(await book.readDocument('cell')).toEqual({ outputs: [1] });
    await book.writeDocument('cell', undefined);
    expect(await book.readDocument('cell')).toBeUndefined();
  });
});

test('closing rejects running and later calls', async () => {
  const book = await start({ 'spark.executor.instances': '1' });
  const running = book.sql(ENDLESS).catch((error) => error);
  await taskStarted(book);
  await Promise.all([book.close(), book.close()]);
  expect((await running).message).toContain('closed');
  await expect(book.tables()).rejects.toThrow('closed');
});

test('a bad setting fails the start', async () => {
  await expect(start({ 'spark.executor.instances': 'many' })).rejects.toMatchObject({ kind: 'setting' });
});

test('a script that does not load fails the start', async () => {
  const { worker } = channel();
  const starting = connectDriver(worker, {});
  worker.dispatchEvent(new Event('error'));
  await expect(starting).rejects.toThrow('The driver could not start');
});

test('a crash rejects pending and later calls', async () => {
  const { worker, inside } = channel();
  serveDriver(inside, async () => ({ subscribe() {}, status() {}, sql: () => new Promise(() => {}) }));
  const book = await connectDriver(worker, {});
  const pending = book.sql('SELECT 1');
  worker.dispatchEvent(Object.assign(new Event('error'), { message: 'out of memory' }));
  await expect(pending).rejects.toThrow('The driver crashed (out of memory)');
  await expect(book.status()).rejects.toThrow('The driver crashed');
  await book.close();
});

test('no forwarded method has a default or rest parameter, which its length would not count', async () => {
  const platform = await testPlatform(
    fileURLToPath(new URL('../executor/node-executor.ts', import.meta.url)),
  );
  const book = shufflebookOver(
    await createEngine(platform, { 'spark.executor.instances': '1' }),
    NODE_STREAM_HOST,
  );
  await book.close();
  const uncounted = Object.keys(book).filter((name) => /=|\.{3}/.test(String(book[name]).split('=>')[0]));
  // The page has its own of these two.
  expect(uncounted.sort()).toEqual(['compare', 'sparkContext']);
});
