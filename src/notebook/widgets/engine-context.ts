import { getContext } from 'svelte';
import type { Shufflebook } from '../../host/api';

const ENGINE = Symbol('engine');

/** For `mount`, so that download buttons and the inspector reach the engine wherever they are placed. */
export function engineContext(engine: Promise<Shufflebook>): Map<symbol, unknown> {
  return new Map([[ENGINE, engine]]);
}

export function getEngine(): Promise<Shufflebook> {
  return getContext(ENGINE);
}
