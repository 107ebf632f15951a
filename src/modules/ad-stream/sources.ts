import {
  pacedSource,
  partitionOf,
  ShufflebookError,
  socketSource,
  type Engine,
  type OpenFeed,
  type Session,
  type Source,
  type StreamPosition,
  reason,
} from '../../engine';
import { LIVE_SCHEMA } from './live-events';
import { BYTES_PER_EVENT, defineLines } from './parse-lines';
import { REPLAY_TABLE } from './replay';
import type { AdStreamSpec, FileSpec, GeneratorSpec } from './spec';

export interface SocketHost {
  readonly openFeed: OpenFeed;
  /** The address of the Kafka bridge. Throws where there can be none. */
  readonly bridgeUrl: (topic: string) => string;
}

const EVENTS_PER_TASK = { least: 10_000, most: 250_000 };

function generated(engine: Engine, spec: GeneratorSpec, from: StreamPosition): Source {
  function define(session: Session, view: string, start: number, end: number): void {
    const count = end - start;
    const spread = Math.min(engine.cores, Math.ceil(count / EVENTS_PER_TASK.least));
    const tasks = Math.max(spread, Math.ceil(count / EVENTS_PER_TASK.most));
    const bound = (run: number): number => start + Math.floor((count * run) / tasks);
    session.defineSource(view, {
      source: 'ads:live',
      schema: LIVE_SCHEMA,
      partitions: Array.from({ length: tasks }, (_, run) => ({
        spec,
        start: bound(run),
        end: bound(run + 1),
      })),
      estimatedBytes: BYTES_PER_EVENT * count,
    });
  }
  return pacedSource({ rate: spec.rate, total: spec.events, define }, from);
}

function replayed(engine: Engine, { name, rate, lines }: FileSpec, from: StreamPosition): Source {
  function define(session: Session, view: string, start: number, end: number): void {
    const table = engine.catalog.table(REPLAY_TABLE);
    if (table?.files.reduce((sum, { rows }) => sum + rows, 0) !== lines) {
      throw new ShufflebookError(
        'storage',
        reason(
          'STREAM_TABLE_CHANGED',
          'The table {replayTable}, which holds {name}, was dropped or changed. Reset the stream to begin again.',
          { replayTable: REPLAY_TABLE, name },
        ),
      );
    }
    const first = Math.max(...table.files.map(partitionOf).filter((after) => after <= start));
    const files = table.files.filter((file) => partitionOf(file) >= first && partitionOf(file) < end);
    session.defineTable({ ...table, name: view, files });
  }
  return pacedSource({ rate, total: lines, define }, from);
}

/** A slice's view may hold lines on either side of the slice too. */
export function openSource(
  engine: Engine,
  { openFeed, bridgeUrl }: SocketHost,
  spec: AdStreamSpec,
  from: StreamPosition,
): Source {
  const { source, idTypes } = spec;
  switch (source.kind) {
    case 'generator':
      return generated(engine, source, from);
    case 'file':
      return replayed(engine, source, from);
    case 'websocket': {
      const url = source.topic ? bridgeUrl(source.topic) : source.url;
      return socketSource(openFeed(url, from), (session, view, pieces) =>
        defineLines(session, view, pieces, idTypes.user === 'BIGINT'),
      );
    }
  }
}
