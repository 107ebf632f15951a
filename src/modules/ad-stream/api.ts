import type { StreamProgress, StreamState, Worded } from '../../engine';

export type StreamSource =
  | {
      readonly kind: 'generator';
      /** Events a second. 1,000 unless given. */
      readonly rate?: number;
      /** Users who do nothing but click one ad. 3 unless given. */
      readonly bots?: number;
      /** The share of other users' events that are impressions, from 0 to 1. 0.9 unless given. */
      readonly impressions?: number;
      readonly seed?: number;
      /** The first event's time, in milliseconds since 1970. Now, unless given. */
      readonly startTime?: number;
      /** It ends after this many events. */
      readonly events?: number;
    }
  | {
      readonly kind: 'file';
      readonly name: string;
      readonly content: Blob;
      /** Lines a second. 1,000 unless given. */
      readonly rate?: number;
    }
  | {
      readonly kind: 'websocket';
      readonly url: string;
      /** The type of user and ad ids, which cannot be learnt from lines yet to come. BIGINT unless given. */
      readonly ids?: 'BIGINT' | 'STRING';
    }
  | {
      /** Through the bridge of `shufflebook serve --kafka`, in a page that it serves. */
      readonly kind: 'kafka';
      readonly topic: string;
      readonly ids?: 'BIGINT' | 'STRING';
    };

export type StreamCommand =
  | {
      readonly action: 'create';
      readonly source: StreamSource;
      readonly blacklistThreshold?: number;
      readonly strategy?: string;
    }
  | { readonly action: 'start'; readonly strategy?: string }
  | { readonly action: 'pause' | 'stop' | 'reset' }
  | { readonly action: 'lift'; readonly userId: string | number };

export interface StreamStatus extends StreamProgress {
  readonly state: StreamState;
  /** Why it failed, or why its source is not delivering. */
  readonly problem?: string;
  readonly source: {
    readonly kind: StreamSource['kind'];
    readonly description: string;
  } & Worded<'description'>;
  readonly blacklistThreshold: number;
  readonly strategy: string;
  readonly idTypes: Readonly<Record<'user' | 'ad', 'BIGINT' | 'STRING'>>;
  readonly timeZone: string;
  /** Tells this stream from one made after a reset. */
  readonly createTime: number;
}
