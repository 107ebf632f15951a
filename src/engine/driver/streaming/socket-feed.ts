// The client's side of the handshake in docs/reference/ads.md. In a browser this runs in the stream's own worker.
import type { StreamGap, StreamPosition } from './api';
import { countLines } from './lines';

export interface Delivery {
  /** Whole lines, each with its line end. */
  readonly bytes: Uint8Array;
  readonly end: StreamPosition;
  readonly backlog: number;
  readonly gaps: readonly StreamGap[];
}

export interface Feed {
  /** Whole messages, at least one, and no more than it takes to reach `limit` lines. */
  take(limit: number): Promise<Delivery | undefined>;
  problem(): Promise<string | undefined>;
  close(): void;
}

export type OpenFeed = (url: string, from: StreamPosition) => Feed;

export type Socket = Pick<
  WebSocket,
  'binaryType' | 'onopen' | 'onmessage' | 'onclose' | 'onerror' | 'send' | 'close'
>;

interface Message {
  readonly bytes: Uint8Array;
  readonly end: StreamPosition;
  readonly gap?: StreamGap;
}

type Frame =
  | { type: 'resumed'; offset: unknown }
  | { type: 'events'; offset: string | null; lines: string; gap?: string }
  | { type: 'problem'; message: string | null };

const BUFFER_BYTES = 64 * 2 ** 20;
const FIRST_RETRY_MS = 250;
const LONGEST_RETRY_MS = 10_000;

/** Whatever is not a frame of the handshake is lines, so a plain server works and a broken frame gets shown. */
function frameOf(text: string): Frame {
  try {
    const { type, offset, lines, gap, message } = text.startsWith('{')
      ? JSON.parse(text)
      : ({} as Record<string, unknown>);
    if (type === 'resumed') return { type, offset };
    if (type === 'events' && typeof lines === 'string' && typeof offset === 'string')
      return { type, offset, lines, gap: typeof gap === 'string' ? gap : undefined };
    if (type === 'problem' && (typeof message === 'string' || message === null)) return { type, message };
  } catch {
    // Not JSON after all.
  }
  return { type: 'events', offset: null, lines: text };
}

export class SocketFeed implements Feed {
  readonly #encoder = new TextEncoder();
  readonly #decoder = new TextDecoder();
  readonly #messages: Message[] = [];
  #bytes = 0;
  #taken: number;
  #received: StreamPosition;
  /** Whether the next lines are known to follow on from the last. */
  #continuous = true;
  #socket?: Socket;
  #link: 'connecting' | 'open' | 'lost' | 'full' | 'closed' = 'connecting';
  /** What the server says is keeping it from sending. */
  #serverProblem?: string;
  #retryMs = FIRST_RETRY_MS;
  #timer?: ReturnType<typeof setTimeout>;

  constructor(
    private readonly connect: () => Socket,
    from: StreamPosition,
    private readonly bufferBytes = BUFFER_BYTES,
  ) {
    this.#received = from;
    this.#taken = from.lines;
    this.#open();
  }

  async take(limit: number): Promise<Delivery | undefined> {
    const last = this.#messages.findIndex(({ end }) => end.lines - this.#taken >= limit);
    const taken = this.#messages.splice(0, last < 0 ? this.#messages.length : last + 1);
    const end = taken.at(-1)?.end;
    if (!end) return undefined;
    const bytes = new Uint8Array(taken.reduce((sum, message) => sum + message.bytes.length, 0));
    let at = 0;
    for (const message of taken) {
      bytes.set(message.bytes, at);
      at += message.bytes.length;
    }
    this.#taken = end.lines;
    this.#bytes -= bytes.length;
    if (this.#link === 'full' && this.#bytes <= this.bufferBytes / 2) {
      this.#link = 'connecting';
      this.#open();
    }
    return {
      bytes,
      end,
      backlog: this.#received.lines - end.lines,
      gaps: taken.flatMap(({ gap }) => gap ?? []),
    };
  }

  async problem(): Promise<string | undefined> {
    if (this.#link === 'lost') return 'There is no connection to the server. Trying again.';
    if (this.#link === 'full') return 'The buffer is full. The socket is closed until the batches catch up.';
    return this.#serverProblem;
  }

  close(): void {
    this.#leave('closed');
  }

  #open(): void {
    this.#continuous = this.#received.lines === 0;
    const socket = this.connect();
    this.#socket = socket;
    socket.binaryType = 'arraybuffer';
    socket.onopen = () => {
      this.#link = 'open';
      this.#serverProblem = undefined;
      socket.send(JSON.stringify({ type: 'resume', version: 1, offset: this.#received.offset }));
    };
    socket.onmessage = ({ data }) =>
      this.#receive(frameOf(typeof data === 'string' ? data : this.#decoder.decode(data)));
    // An error is always followed by a close.
    socket.onerror = () => undefined;
    socket.onclose = () => {
      this.#leave('lost');
      this.#timer = setTimeout(() => this.#open(), this.#retryMs);
      this.#retryMs = Math.min(LONGEST_RETRY_MS, 2 * this.#retryMs);
    };
  }

  #receive(frame: Frame): void {
    if (frame.type === 'resumed') {
      if (frame.offset !== null && frame.offset === this.#received.offset) this.#continuous = true;
      return;
    }
    if (frame.type === 'problem') {
      this.#serverProblem = frame.message ?? undefined;
      return;
    }
    if (frame.lines === '') return;
    const bytes = this.#encoder.encode(frame.lines.endsWith('\n') ? frame.lines : `${frame.lines}\n`);
    const gap =
      this.#continuous && !frame.gap
        ? undefined
        : { afterLine: this.#received.lines, time: Date.now(), ...(frame.gap && { reason: frame.gap }) };
    this.#continuous = true;
    this.#retryMs = FIRST_RETRY_MS;
    this.#received = { lines: this.#received.lines + countLines(bytes), offset: frame.offset };
    this.#messages.push({ bytes, end: this.#received, gap });
    this.#bytes += bytes.length;
    // A browser cannot stop reading a socket, so closing it is the only way to push back.
    if (this.#bytes >= this.bufferBytes) this.#leave('full');
  }

  #leave(link: 'lost' | 'full' | 'closed'): void {
    this.#link = link;
    clearTimeout(this.#timer);
    if (!this.#socket) return;
    this.#socket.onopen = this.#socket.onmessage = this.#socket.onclose = null;
    this.#socket.close();
    this.#socket = undefined;
  }
}
