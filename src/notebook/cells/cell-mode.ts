import { getContext, setContext } from 'svelte';

/** A presentation has no controls that edit the notebook, and an article none that edit code. Knobs work in all. */
export type CellMode = 'edit' | 'present' | 'read';

const MODE = Symbol('cell mode');

export function provideCellMode(mode: () => CellMode): void {
  setContext(MODE, mode);
}

export function getCellMode(): () => CellMode {
  return getContext(MODE) ?? (() => 'edit');
}
