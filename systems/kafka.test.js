import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Admin, Producer, stringSerializers } from '@platformatic/kafka';
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import WebSocket from 'ws';
import { checkTopic } from '../src/cli/kafka/follow.js';
import { expectTables, lineOf, TABLES } from '../src/modules/analyses/ads/testing/harness.js';
import { referenceTables } from '../src/modules/analyses/ads/testing/reference.js';
import { startBroker } from './kafka/broker.js';
import { newPage, serve } from './support/page.js';

const PATIENCE = { timeout: 180_000, interval: 50 };
const folder = mkdtempSync(join(tmpdir(), 'kafka-'));
const LOGIN = { username: 'ad-reader', password: 'correct-horse' };
let broker;

beforeAll(async () => {
  broker = await startBroker(folder, LOGIN);
});

afterAll(async () => {
  await broker?.stop('SIGKILL');
  rmSync(folder, { recursive: true, force: true });
});

async function using(Client, options, work) {
  const client = new Client({
    clientId: 'test',
    bootstrapBrokers: [broker.address],
    retries: 100,
    retryDelay: 200,
    timeout: 30_000,
    ...options,
  });
  try {
    return await work(client);
  } finally {
    await client.close();
  }
}

const admin = (work) => using(Admin, {}, work);
const producing = (work, options) =>
  using(Producer, { serializers: stringSerializers, idempotent: true, ...options }, work);
const produce = (topic, messages) =>
  producing((producer) => producer.send({ messages: messages.map((message) => ({ topic, ...message })) }));
const to = (partition, values) => values.map((value) => ({ partition, value }));
const numbered = (from, end) => Array.from({ length: end - from }, (_, i) => `line ${from + i}`);
const bridgeTo = (topic, port = '0') => serve('--port', port, '--kafka', broker.address, '--topic', topic);

/** A broker learns of a change a moment after the controller has accepted it. */
function untilPartitions(topic, count) {
  const ask = (client) => client.metadata({ topics: [topic] });
  return vi.waitFor(
    async () => expect((await admin(ask)).topics.get(topic).partitionsCount).toBe(count),
    PATIENCE,
  );
}

async function createTopic(topic, partitions, configs = []) {
  await admin((client) => client.createTopics({ topics: [topic], partitions, replicas: 1, configs }));
  await untilPartitions(topic, partitions);
}

/** A client of the handshake that keeps all it is told. */
async function listen({ port }, offset = null) {
  const socket = new WebSocket(`ws://127.0.0.1:${port}/kafka`);
  onTestFinished(() => socket.terminate());
  const heard = { lines: [], gaps: [], offset, problem: null };
  socket.on('message', (data) => {
    const frame = JSON.parse(data);
    if (frame.type === 'problem') heard.problem = frame.message;
    if (frame.type !== 'events') return;
    heard.lines.push(...frame.lines.split('\n').slice(0, -1));
    heard.offset = frame.offset;
    if (frame.gap) heard.gaps.push(frame.gap);
  });
  await once(socket, 'open');
  socket.send(JSON.stringify({ type: 'resume', version: 1, offset }));
  return {
    heard,
    close: () => socket.close(),
    async expectLines(lines) {
      await expect.poll(() => heard.lines.length, PATIENCE).toBeGreaterThanOrEqual(lines.length);
      expect(heard.lines).toEqual(lines);
    },
    expectProblem: (pattern) => expect.poll(() => heard.problem ?? '', PATIENCE).toMatch(pattern),
  };
}

test('a reload, a restart of the bridge and a restart of the broker lose and repeat nothing', async () => {
  // Across midnight and out of order, with a bot whose ban depends on the order of its clicks.
  const events = Array.from({ length: 16_000 }, (_, i) => ({
    time: Date.UTC(2024, 2, 9, 23, 20) + ((i * 37) % 16_000) * 280,
    province: `省${i % 4}`,
    city: `c${i % 8}`,
    user: i % 50 === 0 ? 7 : 100 + (i % 211),
    ad: i % 50 === 0 ? 1 : i % 9,
    click: i % 3 > 0,
  }));
  const send = (from, end) =>
    produce(
      'ads',
      events.slice(from, end).map((event) => ({ key: String(event.user), value: lineOf(event) })),
    );
  await createTopic('ads', 3);
  await send(0, 6000);

  let bridge = await bridgeTo('ads');
  const page = await newPage();
  const live = page.getByRole('region', { name: 'Live stream' });
  const status = () => page.evaluate(() => globalThis.shufflebook?.streamStatus());
  const linesRead = async () => (await status())?.position.lines ?? 0;
  const sql = (text) => page.evaluate((text) => globalThis.shufflebook.sql(text), text);
  const reach = (lines) => expect.poll(linesRead, PATIENCE).toBeGreaterThanOrEqual(lines);
  const hurry = () => sql('SET shufflebook.streaming.batchInterval = 200ms');

  await page.goto(`${bridge.url}#/notebooks/ads`);
  await live.getByLabel('Source').selectOption({ label: 'Kafka topic ads' });
  // One small batch and then a long wait, so the reload comes while lines are received but not committed.
  await sql(
    'SET shufflebook.streaming.maxLinesPerBatch = 1000; SET shufflebook.streaming.batchInterval = 60s',
  );
  await live.getByRole('button', { name: 'Start' }).click();
  await reach(1);
  expect(await linesRead()).toBeLessThan(6000);
  await page.reload();
  await live.getByText('Running').waitFor();
  await hurry();
  await reach(6000);

  await send(6000, 8000);
  await bridge.stop('SIGKILL');
  await live.getByText('There is no connection').waitFor();
  await send(8000, 10_000);
  bridge = await bridgeTo('ads', bridge.port);
  await reach(10_000);

  await send(10_000, 13_000);
  await broker.stop('SIGKILL');
  await live.getByText('Cannot read ads from Kafka').waitFor();
  await broker.start();
  await send(13_000, 16_000);
  await reach(16_000);

  const { position, gaps, skipped, problem, source } = await status();
  expect([position.lines, gaps.count, skipped.count, problem]).toEqual([16_000, 0, 0, undefined]);
  expect(source.kind).toBe('kafka');
  const { offsets } = JSON.parse(position.offset);
  expect(offsets.map((offset) => offset > 0)).toEqual([true, true, true]);
  expect(offsets.reduce((a, b) => a + b)).toBe(16_000);
  const tables = {};
  for (const table of TABLES) tables[table] = (await sql(`SELECT * FROM stream_${table}`)).rows;
  expect(tables.ad_blacklist).toEqual([[7]]);
  expectTables(tables, referenceTables(events, 100));

  // The same server under its other name is another origin.
  const other = await page.context().browser().newPage();
  await other.goto(`http://localhost:${bridge.port}/icon.svg`);
  const opens = (host) =>
    other.evaluate(
      (url) =>
        new Promise((resolve) =>
          Object.assign(new globalThis.WebSocket(url), {
            onopen: () => resolve(true),
            onerror: () => resolve(false),
          }),
        ),
      `ws://${host}:${bridge.port}/kafka`,
    );
  expect([await opens('localhost'), await opens('127.0.0.1')]).toEqual([true, false]);
});

test('a topic that is missing, grows, loses messages to retention, and is created again', async () => {
  const bridge = await bridgeTo('changing');
  const first = await listen(bridge);
  await first.expectProblem(/has no topic changing/);
  await createTopic('changing', 1);
  await produce('changing', to(0, numbered(0, 5)));
  await first.expectLines(numbered(0, 5));
  expect(first.heard.problem).toBeNull();

  await admin((client) =>
    client.createPartitions({ topics: [{ name: 'changing', count: 2, assignments: null }] }),
  );
  await untilPartitions('changing', 2);
  await produce('changing', to(1, numbered(5, 8)));
  await first.expectLines(numbered(0, 8));
  expect(first.heard.gaps).toEqual([]);
  first.close();

  await produce('changing', to(0, numbered(8, 14)));
  await admin((client) =>
    client.deleteRecords({ topics: [{ name: 'changing', partitions: [{ partition: 0, offset: 9n }] }] }),
  );
  const second = await listen(bridge, first.heard.offset);
  await second.expectLines(numbered(12, 14));
  expect(second.heard.gaps).toEqual(['Kafka deleted offsets 5 to 8 of partition 0 before they were read.']);

  const ahead = await listen(
    bridge,
    JSON.stringify({ ...JSON.parse(second.heard.offset), offsets: [9, 50] }),
  );
  await ahead.expectLines(numbered(12, 14));
  expect(ahead.heard.gaps).toEqual([
    'Kafka lost the end of partition 1, which went back from offset 50 to 3.',
  ]);
  const newer = await listen(bridge, JSON.stringify({ ...JSON.parse(second.heard.offset), format: 2 }));
  await newer.expectProblem(/newer Shufflebook/);

  await admin((client) => client.deleteTopics({ topics: ['changing'] }));
  await createTopic('changing', 3);
  await produce('changing', to(0, numbered(100, 120)));
  await second.expectProblem(/deleted and created again/);
  await (await listen(bridge)).expectLines(numbered(100, 120));
  expect(second.heard.lines).toEqual(numbered(12, 14));
});

// The broker packs them itself, so these are the bytes that a Java producer would send.
test.each(['gzip', 'snappy', 'lz4', 'zstd', 'uncompressed'])('%s batches are read', async (value) => {
  await createTopic(value, 1, [{ name: 'compression.type', value }]);
  const lines = numbered(0, 6000).map((line) => `${line} ${'北京'.repeat(40)}`);
  await produce(value, to(0, lines.slice(0, 3000)));
  await produce(value, to(0, lines.slice(3000)));
  await (await listen(await bridgeTo(value))).expectLines(lines);
});

test('aborted transactions are left out', async () => {
  await createTopic('transactions', 1);
  await producing(
    async (producer) => {
      for (const [i, end] of ['abort', 'commit', 'abort', 'commit'].entries()) {
        const transaction = await producer.beginTransaction();
        await transaction.send({ messages: [{ topic: 'transactions', value: `${end} ${i}` }] });
        await transaction[end]();
      }
    },
    { transactionalId: 'test' },
  );
  await (await listen(await bridgeTo('transactions'))).expectLines(['commit 1', 'commit 3']);
});

describe('TLS and SASL', () => {
  const LINES = numbered(0, 2000);
  const trusting = () => ['--kafka-ca', broker.ca];
  const sasl = (mechanism) => ['--kafka-sasl', mechanism];

  beforeAll(async () => {
    await createTopic('secured', 1);
    await produce('secured', to(0, LINES));
  });

  async function connect(address, flags, variables = {}) {
    const environment = { KAFKA_USERNAME: LOGIN.username, KAFKA_PASSWORD: LOGIN.password, ...variables };
    for (const [name, value] of Object.entries(environment)) vi.stubEnv(name, value);
    onTestFinished(() => vi.unstubAllEnvs());
    const bridge = await serve('--port', '0', '--kafka', address, '--topic', 'secured', ...flags);
    return { ...bridge, ...(await listen(bridge)) };
  }

  test.each(['SCRAM-SHA-256', 'SCRAM-SHA-512', 'PLAIN'])('%s over TLS reads the topic', async (mechanism) => {
    const bridge = await connect(broker.saslSsl, [...trusting(), ...sasl(mechanism)]);
    await bridge.expectLines(LINES);
    expect(bridge.output()).not.toMatch(/warning/i);
  });

  test("--kafka-tls can trust the system's authorities", async () => {
    const system = { NODE_OPTIONS: '--use-openssl-ca', SSL_CERT_FILE: broker.ca };
    await (await connect(broker.saslSsl, ['--kafka-tls', ...sasl('PLAIN')], system)).expectLines(LINES);
  });

  test('PLAIN without TLS reads the topic, with a warning, and no debug log has the login', async () => {
    const bridge = await connect(broker.saslPlaintext, sasl('PLAIN'), { DEBUG: '*' });
    await bridge.expectLines(LINES);
    expect(bridge.output()).toContain('warning: PLAIN without TLS sends the password unencrypted');
    expect(bridge.output()).not.toContain('plt:kafka:protocol');
  });

  test('a wrong password is reported to the terminal and the page, and is shown to neither', async () => {
    const bridge = await connect(broker.saslSsl, [...trusting(), ...sasl('SCRAM-SHA-512')], {
      KAFKA_PASSWORD: 'battery-staple',
    });
    const message = 'the broker refused the user name or password for SCRAM-SHA-512';
    await bridge.expectProblem(message);
    await expect.poll(bridge.output, PATIENCE).toContain(message);
    expect(bridge.output() + bridge.heard.problem).not.toMatch(/ad-reader|battery-staple/);
  });

  test('each wrong setting is named', async () => {
    const { address, saslSsl, saslPlaintext } = broker;
    const tls = { ca: readFileSync(broker.ca, 'utf8') };
    const login = (mechanism) => ({ mechanism, ...LOGIN });
    for (const [listener, security, message] of [
      [saslSsl, { tls, sasl: { ...login('PLAIN'), username: 'nobody' } }, /refused the user name/],
      [saslSsl, { tls: {} }, /certificate is not trusted .* --kafka-ca/],
      [saslSsl.replace('127.0.0.1', 'localhost'), { tls }, /not for the host name localhost/],
      [address, { tls }, /did not answer the TLS handshake/],
      [saslSsl, {}, /add --kafka-tls/],
      [saslSsl, { sasl: login('SCRAM-SHA-256') }, /add --kafka-tls/],
      [saslSsl, { tls }, /add --kafka-sasl/],
      [address, { sasl: login('SCRAM-SHA-256') }, /does not use SASL/],
      [saslPlaintext, { sasl: login('SCRAM-SHA-512') }, /does not offer SCRAM-SHA-512, only PLAIN/],
    ]) {
      const trouble = await checkTopic({ brokers: [listener], topic: 'secured', ...security });
      expect(trouble).toMatch(message);
      expect(trouble).not.toMatch(/ad-reader|nobody|correct-horse/);
    }
  });
});
