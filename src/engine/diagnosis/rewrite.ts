// A change to a query that the advisor asks for, in terms of its plan. `rewritten` finds its place in the SQL.
// Sides are numbered as a join's children are: 0 is the left, and 1 the right.
import type { Json } from '../core/types';
import type { JoinKeyFacts, ScanFacts } from '../contract/logged-plan';

export type Rewrite = JoinRewrite | KeyRewrite | CacheRewrite;

export type JoinRewrite = {
  /** The statement that ran, which tells apart the joins of a script that look alike. */
  readonly statement: string;
  readonly keys: readonly JoinKeyFacts[];
  /** What each side reads. */
  readonly scans: readonly (readonly ScanFacts[])[];
  /** The side to broadcast, to salt or to rid of duplicates. */
  readonly side: number;
} & ({ readonly kind: 'broadcast' } | { readonly kind: 'distinct' } | Salting);

export interface Salting {
  readonly kind: 'salt';
  /** The hottest first, each with a value for each of the join's keys. */
  readonly hotKeys: readonly (readonly Json[])[];
  /** The hot side may be computed twice. */
  readonly repeatable: boolean;
}

export interface KeyRewrite {
  /** `window` makes a window's aggregates a GROUP BY. `combine` drops a repartition that precedes an aggregate. */
  readonly kind: 'window' | 'combine';
  readonly statement: string;
  /** For each key of the shuffle, the columns that it is computed from. */
  readonly columns: readonly (readonly string[])[];
}

export interface CacheRewrite {
  readonly kind: 'cache';
  /** Those that repeat the work. */
  readonly statements: readonly string[];
  /** The tables and caches that they read, which caching would not help. */
  readonly stored: readonly string[];
}
