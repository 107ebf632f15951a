// The entry point of the stream worker, the only script whose content security policy allows a socket.
import { expose } from 'comlink';
import { SocketFeed, type Feed, type StreamPosition } from '../../engine';

let feed: Feed;

const server = {
  open(url: string, from: StreamPosition): void {
    feed = new SocketFeed(() => new WebSocket(url), from);
  },
  take: (limit: number) => feed.take(limit),
  problem: () => feed.problem(),
};

export type StreamWorker = typeof server;

expose(server);
