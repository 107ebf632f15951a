// The WebSocket through which a page reads a topic. The bridge keeps no state: each connection says where it is.
import type { IncomingMessage, Server } from 'node:http';
import * as v from 'valibot';
import { WebSocketServer, type WebSocket } from 'ws';
import { BRIDGE_PATH, TOPIC_HEADER } from '../../host/stream/kafka-bridge';
import { warn } from '../terminal/output';
import type { Frame } from './follow';

export type Follow = (offset: string | null, signal: AbortSignal) => AsyncIterable<Frame>;

const LOOPBACK = /^(127\.0\.0\.1|localhost)(:\d+)?$/;
const MOST_HANDSHAKE_BYTES = 2 ** 20;
const PROTOCOL_ERROR = 1002;

const RESUME = v.pipe(
  v.string(),
  v.parseJson(),
  v.object({ type: v.literal('resume'), version: v.literal(1), offset: v.nullable(v.string()) }),
);

/**
 * Any site may open a WebSocket to loopback, and its Origin gives it away. A site whose own name resolves to
 * loopback has a matching Origin, and its Host gives it away. Only a program that is no browser sends no Origin.
 */
function isOwn({ headers: { host = '', origin } }: IncomingMessage): boolean {
  return LOOPBACK.test(host) && (origin === undefined || origin === `http://${host}`);
}

async function send(socket: WebSocket, frames: AsyncIterable<Frame> | Frame[]): Promise<void> {
  for await (const frame of frames) {
    if (socket.readyState !== socket.OPEN) return;
    if (frame.type === 'problem' && frame.message) warn(frame.message);
    if (frame.type === 'events' && frame.gap) warn(frame.gap);
    // Waiting until it is written is the back-pressure: a slow page holds up the next fetch.
    await new Promise((written) => socket.send(JSON.stringify(frame), written));
  }
}

function converse(socket: WebSocket, wanted: string, topic: string, follow: Follow): void {
  const closed = new AbortController();
  socket.on('close', () => closed.abort());
  socket.on('error', () => socket.terminate());
  socket.once('message', (data) => {
    const resume = v.safeParse(RESUME, String(data));
    if (!resume.success)
      return socket.close(PROTOCOL_ERROR, 'The first message must be "resume", version 1.');
    const message = `This stream reads the topic ${wanted}, but the bridge has ${topic}. Restart the bridge with --topic ${wanted}, or reset the stream.`;
    void send(
      socket,
      wanted === topic ? follow(resume.output.offset, closed.signal) : [{ type: 'problem', message }],
    );
  });
}

export function attachBridge(server: Server, topic: string, follow: Follow): void {
  const sockets = new WebSocketServer({
    noServer: true,
    path: BRIDGE_PATH,
    maxPayload: MOST_HANDSHAKE_BYTES,
    verifyClient: ({ req }, answer) => answer(isOwn(req), 403, 'Only the page of this server may connect.\n'),
  });
  server.prependListener('request', (request, response) => {
    if (request.method === 'HEAD' && isOwn(request)) response.setHeader(TOPIC_HEADER, topic);
  });
  server.on('upgrade', (request, stream, head) =>
    sockets.handleUpgrade(request, stream, head, (socket) => {
      const wanted = new URLSearchParams(request.url?.split('?')[1]).get('topic');
      converse(socket, wanted ?? topic, topic, follow);
    }),
  );
}
