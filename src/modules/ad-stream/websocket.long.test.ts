import { once } from 'node:events';
import { expect, onTestFinished, test } from 'vitest';
import WebSocket, { WebSocketServer } from 'ws';
import { SocketFeed } from '../../engine';
import {
  click,
  expectTables,
  lineOf,
  startStreamingEngine,
  streamOn,
  streamTables,
  until,
} from '../analyses/ads/testing/harness';
import { referenceTables } from '../analyses/ads/testing/reference';

const engine = await startStreamingEngine();
const host = { openFeed: (url, from) => new SocketFeed(() => new WebSocket(url), from) };

test('a socket stream resumes from its committed offset, and only when asked', async () => {
  const events = Array.from({ length: 20 }, (_, i) => (i === 3 ? null : click({ user: i % 3 })));
  const asked = [];
  const server = new WebSocketServer({ host: '127.0.0.1', port: 0 });
  onTestFinished(() => server.close());
  server.on('connection', (socket) =>
    socket.once('message', (data) => {
      const { offset } = JSON.parse(data);
      asked.push(offset);
      const start = offset === null ? 0 : Number(offset.split(':')[1]);
      const lines = events
        .slice(start, start + 10)
        .map(lineOf)
        .join('\n');
      socket.send(JSON.stringify({ type: 'resumed', offset }));
      socket.send(JSON.stringify({ type: 'events', offset: `ads-0:${start + 10}`, lines }));
    }),
  );
  await once(server, 'listening');

  const first = streamOn(engine, host);
  const source = { kind: 'websocket', url: `ws://127.0.0.1:${server.address().port}` };
  await first.control({ action: 'create', source, blacklistThreshold: 7 });
  await until(first, ({ position }) => position.lines === 10);
  await first.close();

  const second = streamOn(engine, host);
  onTestFinished(() => second.close());
  await second.recover();
  expect((await second.status()).state).toBe('interrupted');
  await second.control({ action: 'start' });
  const { gaps, skipped } = await until(second, ({ position }) => position.lines === 20);
  expect([asked, gaps.count, skipped.count]).toEqual([[null, 'ads-0:10'], 0, 1]);
  expectTables(await streamTables(engine), referenceTables(events, 7));
});
