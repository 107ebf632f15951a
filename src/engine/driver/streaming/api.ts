import type { Session } from '../session/api';
import type { QueryOptions } from '../../contract/query';
import type { TableInfo } from '../../contract/catalog';
import type { StateTable } from './state-table';

/** How far a stream has read. */
export interface StreamPosition {
  /** The lines read so far, which is also the `seq` of the last. */
  readonly lines: number;
  /** A server's own name for this place. Only the server knows what it means. */
  readonly offset: string | null;
}

/** A place where a server did not resume, so that events may be missing or repeated. */
export interface StreamGap {
  readonly afterLine: number;
  /** When the first events after it arrived, in milliseconds since 1970. */
  readonly time: number;
  /** What is missing, if the server said. */
  readonly reason?: string;
}

export interface SkippedLine {
  readonly line: number;
  readonly text: string;
  readonly reason: string;
}

export interface BatchProgress {
  readonly batchId: number;
  readonly startTime: number;
  readonly lines: number;
  /** Lines a second that reached the source since the batch before. */
  readonly inputRate: number;
  /** From taking the lines until their state is written, ready for the commit. */
  readonly processingMs: number;
  /** The lines that were left waiting. */
  readonly backlog: number;
}

/** What a stream has committed. */
export interface StreamProgress {
  readonly position: StreamPosition;
  /** The newest batches, oldest first. */
  readonly batches: readonly BatchProgress[];
  readonly skipped: { readonly count: number; readonly latest: readonly SkippedLine[] };
  readonly gaps: { readonly count: number; readonly latest: readonly StreamGap[] };
  /** Goes up whenever the window slides, which is when a dashboard should read the tables again. */
  readonly slides: number;
}

/** `interrupted` was running when its tab closed, and waits to be started. `elsewhere` is another tab's. */
export type StreamState =
  'running' | 'paused' | 'stopped' | 'finished' | 'failed' | 'interrupted' | 'elsewhere';

export interface QueryStatus<Spec> extends StreamProgress {
  readonly spec: Spec;
  readonly state: StreamState;
  /** Why it failed, or why its source is not delivering. */
  readonly problem?: string;
}

/** The lines of one batch. */
export interface Slice {
  readonly start: StreamPosition;
  readonly end: StreamPosition;
  readonly backlog: number;
  readonly gaps: readonly StreamGap[];
  /** Makes them a temporary view. */
  define(session: Session, view: string): void;
}

export interface Source {
  /** What has arrived after `from`, up to about `limit` lines. */
  next(from: StreamPosition, limit: number): Promise<Slice | 'nothing yet' | 'ended'>;
  problem?(): Promise<string | undefined>;
  close?(): void;
}

export interface BatchOutcome {
  readonly put: readonly TableInfo[];
  readonly skipped: StreamProgress['skipped'];
}

/** What a stream computes. `Spec` is JSON, and is stored with the checkpoint. */
export interface StreamDefinition<Spec> {
  readonly name: string;
  state(spec: Spec): readonly StateTable[];
  open(spec: Spec, from: StreamPosition): Source;
  /** Whether it may go on after a reload without being asked. */
  resumesAlone(spec: Spec): boolean;
  /** Writes the state's next version as drafts of the session. */
  process(session: Session, slice: Slice, spec: Spec, options: QueryOptions): Promise<BatchOutcome>;
}

/** Held by the one tab that may change a stream. Both ways to take it give the function that lets it go. */
export interface StreamLock {
  takeIfFree(): Promise<(() => void) | undefined>;
  take(signal: AbortSignal): Promise<() => void>;
  isTaken(): Promise<boolean>;
}
