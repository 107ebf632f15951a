import { once } from 'node:events';
import { createServer } from 'node:net';
import { createServer as createTlsServer } from 'node:tls';
import { expect, onTestFinished, test } from 'vitest';
import { checkTopic } from './follow';

async function portOf(server) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  return server.address().port;
}

test('a connection that is reset during the login is a problem, and not a crash', async () => {
  const port = await portOf(createServer((socket) => socket.once('data', () => socket.resetAndDestroy())));
  const sasl = { mechanism: 'PLAIN', username: 'reader', password: 'secret' } as const;
  expect(await checkTopic({ brokers: [`127.0.0.1:${port}`], topic: 'ads', sasl })).toContain(
    'the broker closed the connection',
  );
});

test('TLS sends a host name for SNI, but no IP address', async () => {
  const names = [];
  const port = await portOf(
    createTlsServer({
      SNICallback(name, answer) {
        names.push(name);
        answer(null);
      },
    }),
  );
  for (const host of ['localhost', '127.0.0.1'])
    await checkTopic({ brokers: [`${host}:${port}`], topic: 'ads', tls: {} });
  expect(names).toEqual(['localhost']);
});
