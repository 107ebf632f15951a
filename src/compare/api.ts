import type { EngineEvent, Json, Position, Worded } from '../engine';
import type { RunOptions } from '../ingest';

export interface CompareOptions extends RunOptions {
  /** Called before each run of a variant. */
  readonly onProgress?: (progress: CompareProgress) => void;
}

export interface CompareProgress extends Worded<'label'> {
  /** What is about to happen, such as "baseline: run 2 of 3". */
  readonly label: string;
  /** The job group of that run. */
  readonly group: string;
  /** The share of all runs that has ended, from 0 to 1. */
  readonly share: number;
  /** The variants whose runs have all ended. */
  readonly finished: readonly VariantResult[];
  /** The figures so far of each variant that has run. Until it has finished, its result is not compared. */
  readonly provisional?: readonly VariantResult[];
  /** All variants, in order. */
  readonly names?: readonly string[];
  /** The name of the one that is about to run. */
  readonly variant?: string;
}

export interface Comparison extends Worded<'verdict'> {
  readonly variants: readonly VariantResult[];
  /** One computed sentence. */
  readonly verdict: string;
  /** Whether exactly the variants that were marked to fail did. */
  readonly asExpected: boolean;
  /** With goals: whether the last variant met them all, and gave the same result as an earlier one. */
  readonly passed?: boolean;
}

/** All but the times are of the variant's median run, or of the run that failed. */
export interface VariantResult extends Worded<'difference' | 'warnings'> {
  readonly name: string;
  /** The median of `times`. Null if it failed. */
  readonly ms: number | null;
  /** Milliseconds of each timed run, in order. Empty while provisional figures are those of a warm-up. */
  readonly times: readonly number[];
  /** Against the first variant that has a result. Null if this one has none. */
  readonly sameResult: boolean | null;
  /** How the result differs, if it does. */
  readonly difference?: string;
  readonly resultRows: number | null;
  readonly expectedToFail: boolean;
  /** Its position is in the compare cell's text. */
  readonly error?: { readonly message: string; readonly position?: Position };
  readonly shuffleRows: number;
  readonly shuffleBytes: number;
  readonly spillBytes: number;
  /** Of the stage with the task that read the most shuffled rows, or if nothing was shuffled, input rows. */
  readonly busiestStage?: StageBalance;
  /** What its code reported, and then the columns of `--- figures`. */
  readonly figures: Readonly<Record<string, Figure>>;
  readonly goals: readonly Goal[];
  /** The first rows of its result. A module's variant has none. */
  readonly preview?: Preview;
  /** Its rows of `system.tasks`. */
  readonly tasks: readonly Record<string, Json>[];
  readonly events: readonly EngineEvent[];
  readonly warnings: readonly string[];
}

export type Figure = number | string | boolean | null;

export interface Goal {
  readonly label: string;
  readonly met: boolean;
}

export interface Preview {
  /** Empty where JavaScript's values have no names. */
  readonly columns: readonly string[];
  readonly rows: readonly (readonly Json[])[];
}

export interface StageBalance {
  readonly stageId: number;
  readonly name: string;
  readonly reads: 'shuffle' | 'input';
  /** The rows that each task read, by partition. */
  readonly rows: readonly number[];
  readonly largestRows: number;
  readonly medianRows: number;
  readonly longestMs: number;
  readonly medianMs: number;
}
