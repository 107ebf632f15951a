import { tick } from 'svelte';
import type { OpenNotebook } from '../state/open-notebook.svelte';

/** Undoes or redoes a step, and brings what it changed into view. */
export async function undoOrRedo(notebook: OpenNotebook, direction: 'undo' | 'redo'): Promise<void> {
  const touched = notebook[direction]();
  await tick();
  const cell = touched && document.querySelector(`[data-cell="${notebook.cells.indexOf(touched)}"]`);
  if (!cell) return;
  const { top, bottom } = cell.getBoundingClientRect();
  if (bottom < 0 || top > innerHeight) cell.scrollIntoView({ block: 'start' });
}

/** Focuses the cell at `index`: the given action's button, or else its editor or first field. */
export async function focusCell(index: number, action?: string): Promise<void> {
  await tick();
  const cell = document.querySelector(`[data-cell="${index}"]`);
  cell?.closest('details')?.setAttribute('open', '');
  const wanted = action ? `[data-action=${action}]` : '.cm-content, [data-editor-placeholder], input, select';
  (cell?.querySelector<HTMLElement>(wanted) ?? cell?.querySelector('button'))?.focus();
}
