import type { RddLink } from '../engine';
import type { SqlResult } from '../export/script-result';
import type { Figure } from './api';
import type { Answer } from './results';
import type { Script } from './source';

/** All that a variant's program can ask for. */
export interface TrialServices {
  readonly rdd: RddLink;
  readonly sql: (text: string) => Promise<SqlResult>;
  readonly startClock: () => Promise<void>;
  /** For Python: the values of the notebook's inputs, by name. */
  readonly inputs?: object;
  readonly figure: (name: string, value: Figure) => void;
}

export type RunTrialProgram = (
  source: string,
  services: TrialServices,
  signal?: AbortSignal,
) => Promise<Answer | undefined>;

export type TrialRunners = Readonly<Record<Script, RunTrialProgram>>;
