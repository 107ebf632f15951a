import type { Sites } from '../support/browser';
import type { DataSetName } from '../support/data';

export interface Bench {
  readonly sites: Sites;
  readonly actions: number;
  /** The larger log of the scale part. */
  readonly scaleActions: number;
  /** Whether the scale part goes on to the skewed logs of 50 and 100 million actions. */
  readonly toCeiling: boolean;
  /** The log of the parts own-sql and behaviour. */
  readonly queryActions: number;
  readonly tpchScale: number;
  readonly repeats: number;
  readonly streamSeconds: number;
  readonly dataSets: readonly DataSetName[];
  readonly peers: readonly PeerName[];
  readonly stages: boolean;
  /** Names of lessons, chapters or modules, or paths of notebooks. Empty for all. */
  readonly lessons: readonly string[];
}

export const PEERS = ['plain', 'same-layout', 'native', 'spark'] as const;

export type PeerName = (typeof PEERS)[number];

/** Prints its figures, and gives them for the JSON file. */
export type Part = (bench: Bench) => Promise<object>;
