import { gzipSync } from 'node:zlib';
import { afterEach, expect, test } from 'vitest';
import { query } from '../../ingest/testing';
import {
  click,
  fileSource,
  finished,
  lineOf,
  startStreamingEngine,
  streamOn,
  streamTables,
  until,
  expectTables,
} from '../analyses/ads/testing/harness';

const engine = await startStreamingEngine();
const stream = streamOn(engine);
afterEach(async () => {
  await stream.control({ action: 'reset' });
  engine.session.settings.reset();
});

const file = (text) => ({ kind: 'file', name: 'ads.log', content: new Blob([text]), rate: 1e6 });
const generator = { kind: 'generator', rate: 1e6, events: 3000, bots: 2, startTime: 1e12 };

test.each([
  [{ action: 'go' }, '`action` must be one of'],
  [{ action: 'start' }, 'no stream yet'],
  [{ action: 'create', source: { kind: 'generator', rat: 1 } }, 'no `rat`'],
  [{ action: 'create', source: { kind: 'generator', rate: 0 } }, '`rate` must be'],
  [{ action: 'create', source: { kind: 'websocket', url: 'nonsense' } }, 'ws://'],
  [{ action: 'create', source: generator, strategy: 'adaptive' }, 'no strategy'],
  [{ action: 'create', source: file('') }, 'ads.log is empty'],
  [{ action: 'create', source: file('a,b\nc,d') }, 'ads.log: '],
])('refuses %j', async (command, message) => {
  await expect(stream.control(command)).rejects.toThrow(message);
  expect(await stream.status()).toBeUndefined();
});

test('a malformed line is counted, shown and skipped', async () => {
  const good = lineOf(click());
  await stream.control({ action: 'create', source: file(`${good}\r\n\nsoon p c 1 1\n${good}\n${good}ed\n`) });
  const { skipped } = await finished(stream);
  expect(skipped.count).toBe(2);
  expect(skipped.latest).toMatchObject([
    { line: 3, text: 'soon p c 1 1', reason: expect.stringContaining('time') },
    { line: 5, reason: expect.stringContaining('event') },
  ]);
  expect(await query(engine, 'SELECT click_count FROM stream_ad_stat')).toEqual([[2]]);
  await expect(stream.control({ action: 'lift', userId: "1' OR '1'='1" })).rejects.toThrow('not banned');
  await expect(stream.control({ action: 'create', source: generator })).rejects.toThrow('a stream already');
});

const SPACED = '1511658000000 bj bj 7 1\n1511658060000 bj bj 7 1\n1511744400000 gd sz 8 2\n';

test.each([
  ['agent.log', SPACED.replaceAll(' ', '\t')],
  ['agent.log.gz', gzipSync(SPACED)],
  ['clicks.csv', '7,1,bj,bj,1511658000\n7,1,bj,bj,1511658060\n8,2,gd,sz,1511744400\n'],
  ['named.csv', `time,province,city,user_id,ad_id\n${SPACED.replaceAll(' ', ',')}soon,bj,bj,7,1\n`],
])('replays %s, which the import reads', async (name, content) => {
  engine.session.settings.set('shufflebook.streaming.maxLinesPerBatch', '2');
  await stream.control({ action: 'create', source: { ...file(content), name }, blacklistThreshold: 2 });
  const { skipped } = await finished(stream);
  expect(skipped.latest).toMatchObject(name === 'named.csv' ? [{ line: 5, text: 'soon,bj,bj,7,1' }] : []);
  expect(skipped.count).toBe(skipped.latest.length);
  expect(await query(engine, 'SELECT * FROM stream_ad_stat ORDER BY date')).toEqual([
    ['2017-11-26', 'bj', 'bj', 1, 2, 0],
    ['2017-11-27', 'gd', 'sz', 2, 1, 0],
  ]);
  expect(await query(engine, 'SELECT * FROM stream_ad_blacklist')).toEqual([[7]]);
});

test('the generator gives the same events wherever it is stopped, and its bots get banned', async () => {
  await stream.control({ action: 'create', source: generator, blacklistThreshold: 5 });
  await finished(stream);
  const whole = await streamTables(engine);
  expect(whole.ad_blacklist.flat().sort()).toEqual([1, 2]);
  await stream.control({ action: 'reset' });
  expect(engine.catalog.tables()).toEqual([]);

  engine.session.settings.set('shufflebook.streaming.maxLinesPerBatch', '1700');
  await stream.control({ action: 'create', source: generator, blacklistThreshold: 5 });
  const { batches } = await until(stream, ({ position }) => position.lines > 0);
  expect(batches[0]).toMatchObject({ lines: 1700, backlog: 1300 });
  await stream.control({ action: 'stop' });
  await stream.control({ action: 'start', strategy: 'broadcast-join' });
  await finished(stream);
  expectTables(await streamTables(engine), whole);
});

test('it fails rather than count on from a table that SQL has dropped', async () => {
  await Promise.all([
    stream.control({ action: 'create', source: fileSource([click()]) }),
    stream.control({ action: 'pause' }),
  ]);
  await engine.session.sql('DROP TABLE stream_state_days');
  await stream.control({ action: 'start' });
  const { problem } = await until(stream, ({ state }) => state === 'failed');
  expect(problem).toContain('stream_state_days was dropped');
});

test('a newer checkpoint is refused and kept', async () => {
  await engine.catalog.commit({ documents: { 'streams/ads': { version: 2 } } });
  await expect(stream.control({ action: 'reset' })).rejects.toThrow('newer Shufflebook');
  expect(await engine.catalog.document('streams/ads')).toEqual({ version: 2 });
  await engine.catalog.commit({ documents: { 'streams/ads': undefined } });
});
