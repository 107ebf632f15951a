import { getContext, setContext } from 'svelte';

const OPEN_COMPARE = Symbol('open compare');

/** Lets "Try the fix", below a component, hand over the text of a new compare cell. */
export function provideCompareOpener(open: (source: string) => void): void {
  setContext(OPEN_COMPARE, open);
}

export function providedCompareOpener(): ((source: string) => void) | undefined {
  return getContext(OPEN_COMPARE);
}
