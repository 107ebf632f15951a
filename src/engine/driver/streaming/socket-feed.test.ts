import { once } from 'node:events';
import { expect, onTestFinished, test, vi } from 'vitest';
import WebSocket, { WebSocketServer } from 'ws';
import { SocketFeed } from './socket-feed';

const PATIENCE = { timeout: 60_000, interval: 5 };

async function feedFrom(answer, bufferBytes) {
  const server = new WebSocketServer({ host: '127.0.0.1', port: 0 });
  const asked = [];
  server.on('connection', (socket) =>
    socket.once('message', (data) => {
      asked.push(JSON.parse(data));
      answer(socket, asked.at(-1).offset, asked.length);
    }),
  );
  await once(server, 'listening');
  const connect = () => new WebSocket(`ws://127.0.0.1:${server.address().port}`);
  const feed = new SocketFeed(connect, { lines: 0, offset: null }, bufferBytes);
  onTestFinished(() => {
    feed.close();
    server.close();
  });
  return { feed, asked };
}

async function read(feed, count) {
  const all = { lines: [], gaps: [] };
  while (all.lines.length < count) {
    const { bytes, gaps } = await vi.waitUntil(() => feed.take(1), PATIENCE);
    all.lines.push(...new TextDecoder().decode(bytes).split('\n').slice(0, -1));
    all.gaps.push(...gaps.map(({ afterLine }) => afterLine));
  }
  return all;
}

function sendFrom(socket, offset, end) {
  socket.send(JSON.stringify({ type: 'resumed', offset }));
  for (let n = Number(offset); n < end; n++) {
    socket.send(JSON.stringify({ type: 'events', offset: String(n + 1), lines: `line ${n}` }));
  }
}

const numbered = (count) => Array.from({ length: count }, (_, n) => `line ${n}`);

test('a dropped socket reconnects, and goes on where it was', async () => {
  const { feed, asked } = await feedFrom((socket, offset, visit) => {
    sendFrom(socket, offset, 3 * visit);
    if (visit === 1) socket.close();
  });
  expect(await read(feed, 6)).toEqual({ lines: numbered(6), gaps: [] });
  expect(asked).toEqual([null, '3'].map((offset) => ({ type: 'resume', version: 1, offset })));
});

test('a server that knows no handshake works, with a gap at each reconnection', async () => {
  const { feed } = await feedFrom((socket, _, visit) => {
    socket.send(visit === 1 ? 'a\n{"type": "ev' : Buffer.from('c\n'));
    if (visit === 1) socket.close();
  });
  expect(await read(feed, 3)).toEqual({ lines: ['a', '{"type": "ev', 'c'], gaps: [2] });
});

test('a server that resumes elsewhere leaves a gap', async () => {
  const { feed } = await feedFrom((socket, _, visit) => {
    sendFrom(socket, visit === 1 ? null : '7', visit === 1 ? 1 : 8);
    if (visit === 1) socket.close();
  });
  expect(await read(feed, 2)).toEqual({ lines: ['line 0', 'line 7'], gaps: [1] });
});

test('a server may say why it is silent, and what it has passed over', async () => {
  let server;
  const { feed } = await feedFrom((socket) => {
    server = socket;
    socket.send(JSON.stringify({ type: 'problem', message: 'No broker.' }));
  });
  expect(await vi.waitUntil(() => feed.problem(), PATIENCE)).toBe('No broker.');
  server.send(JSON.stringify({ type: 'problem', message: null }));
  server.send(JSON.stringify({ type: 'events', offset: '9', lines: 'a', gap: 'Eight were deleted.' }));
  const { end, gaps } = await vi.waitUntil(() => feed.take(1), PATIENCE);
  expect(end).toEqual({ lines: 1, offset: '9' });
  expect(gaps).toMatchObject([{ afterLine: 0, reason: 'Eight were deleted.' }]);
  expect(await feed.problem()).toBeUndefined();
});

test('a full buffer closes the socket until it has drained, and loses nothing', async () => {
  const { feed, asked } = await feedFrom((socket, offset) => sendFrom(socket, offset, 50), 100);
  await vi.waitUntil(async () => (await feed.problem())?.includes('full'), PATIENCE);
  expect(asked).toHaveLength(1);
  expect(await read(feed, 50)).toEqual({ lines: numbered(50), gaps: [] });
  expect(asked.length).toBeGreaterThan(2);
});
