import type { HeaderRule } from './header-rules';

/** What one build of the site is made of. It is written into the service worker, where no cell can change it. */
export interface Build {
  readonly id: string;
  /** The SHA-256 of each file, by its address within the site. The page's address is the empty one. */
  readonly files: Readonly<Record<string, string>>;
  /** Those of the files that are fetched when they are first used, and only then kept. */
  readonly onDemand: readonly string[];
  readonly rules: readonly HeaderRule[];
}

/** What a page can ask, with its language if that is not English. The answer, on the message's port, is whether it was done. */
export type Ask = 'control' | 'keep-offline' | `keep-offline ${string}` | 'take-over';
