// What a stream was started with. It is stored in the checkpoint, so a change of shape is a change of format.
import { counted, phrase, verbatim, type Reason, type StreamProgress } from '../../engine';
import type { AdIdTypes } from '../analyses/ads/state';
import { checkKeys, invalidOption } from '../parameters/errors';
import type { StreamSource } from './api';

export interface GeneratorSpec {
  readonly kind: 'generator';
  readonly rate: number;
  readonly bots: number;
  readonly impressions: number;
  readonly seed: number;
  readonly startTime: number;
  readonly events: number;
}

export interface FileSpec {
  readonly kind: 'file';
  readonly name: string;
  readonly rate: number;
  readonly lines: number;
  /** The lines that the import's readers left out. They are not among `lines`. */
  readonly setAside?: StreamProgress['skipped'];
}

export interface SocketSpec {
  readonly kind: 'websocket';
  readonly url: string;
  /** Set if the socket is the Kafka bridge. It is then looked for on the page's server, wherever that is now. */
  readonly topic?: string;
}

export interface AdStreamSpec {
  readonly source: GeneratorSpec | FileSpec | SocketSpec;
  readonly idTypes: AdIdTypes;
  readonly blacklistThreshold: number;
  readonly strategy: string;
  readonly timeZone: string;
  readonly createTime: number;
}

export type CheckedSource = Required<StreamSource>;

const KEYS: Readonly<Record<StreamSource['kind'], readonly string[]>> = {
  generator: ['rate', 'bots', 'impressions', 'seed', 'startTime', 'events'],
  file: ['name', 'content', 'rate'],
  websocket: ['url', 'ids'],
  kafka: ['topic', 'ids'],
};
const DEFAULT_RATE = 1000;
const MOST_RATE = 10_000_000;
const MOST_BOTS = 50;
const LATEST_START = Date.UTC(2200, 0);

function whole(key: string, value: number, least: number, most: number): number {
  if (Number.isInteger(value) && value >= least && value <= most) return value;
  throw invalidOption(
    key,
    phrase('a whole number from {least} to {most}', { least, most: most.toLocaleString('en-US') }),
    value,
  );
}

function socketUrl(text: string): string {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url && /^wss?:$/.test(url.protocol) && !url.href.includes('#')) return url.href;
  throw invalidOption('url', phrase('an address that starts with ws:// or wss:// and has no #'), text);
}

/** Fills in the defaults. */
export function checkSource(source: StreamSource): CheckedSource {
  if (!Object.hasOwn(KEYS, source?.kind))
    throw invalidOption('source.kind', phrase('generator, file, websocket or kafka'), source?.kind);
  checkKeys(phrase('The {kind} source', { kind: source.kind }), source, ['kind', ...KEYS[source.kind]]);
  if (source.kind === 'websocket' || source.kind === 'kafka') {
    const { ids = 'BIGINT' } = source;
    if (ids !== 'BIGINT' && ids !== 'STRING') throw invalidOption('ids', 'BIGINT or STRING', ids);
    if (source.kind === 'websocket') return { ...source, url: socketUrl(source.url), ids };
    if (typeof source.topic !== 'string' || source.topic === '')
      throw invalidOption('topic', phrase('a name'), source.topic);
    return { ...source, ids };
  }
  const rate = whole('rate', source.rate ?? DEFAULT_RATE, 1, MOST_RATE);
  if (source.kind === 'file') {
    if (typeof source.name !== 'string') throw invalidOption('name', phrase('text'), source.name);
    if (!(source.content instanceof Blob))
      throw invalidOption('content', phrase('a Blob or a File'), typeof source.content);
    return { ...source, rate };
  }
  const { impressions = 0.9 } = source;
  if (typeof impressions !== 'number' || !(impressions >= 0 && impressions <= 1)) {
    throw invalidOption('impressions', phrase('a share from 0 to 1'), impressions);
  }
  return {
    kind: 'generator',
    rate,
    impressions,
    bots: whole('bots', source.bots ?? 3, 0, MOST_BOTS),
    seed: whole('seed', source.seed ?? 0, 0, 2 ** 31 - 1),
    startTime: whole('startTime', source.startTime ?? Date.now(), 0, LATEST_START),
    events: whole('events', source.events ?? Number.MAX_SAFE_INTEGER, 1, Number.MAX_SAFE_INTEGER),
  };
}

export function sourceKind({ source }: AdStreamSpec): StreamSource['kind'] {
  return source.kind === 'websocket' && source.topic ? 'kafka' : source.kind;
}

export function describeSource({ source }: AdStreamSpec): Reason {
  if (source.kind === 'websocket')
    return source.topic ? phrase('Kafka topic {topic}', { topic: source.topic }) : verbatim(source.url);
  if (source.kind === 'file')
    return phrase('{name}, {lines} a second', { name: source.name, lines: counted(source.rate, 'line') });
  return phrase('Generator, {events} a second, {bots}', {
    events: counted(source.rate, 'event'),
    bots: counted(source.bots, 'bot'),
  });
}
