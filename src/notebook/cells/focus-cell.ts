import { tick } from 'svelte';
import type { OpenNotebook } from '../state/open-notebook.svelte';
import { ownTurn } from '../widgets/own-turn';

/** Undoes or redoes a step, and brings what it changed into view. */
export async function travel(notebook: OpenNotebook, direction: 'undo' | 'redo'): Promise<void> {
  const touched = notebook[direction]();
  await tick();
  const cell = touched && document.querySelector(`[data-cell="${notebook.cells.indexOf(touched)}"]`);
  if (!cell) return;
  const { top, bottom } = cell.getBoundingClientRect();
  if (bottom < 0 || top > innerHeight) cell.scrollIntoView({ block: 'start' });
}

/** Puts the keyboard in the cell at a place: on one of its actions, or else in its editor or first field. */
export async function focusCell(index: number, action?: string): Promise<void> {
  await tick();
  if (!action) {
    await import('../widgets/code-editor');
    await new Promise(requestAnimationFrame);
    // The editor has asked for its turn by now.
    await ownTurn();
  }
  const cell = document.querySelectorAll('.cell')[index];
  const wanted = action ? `[data-action=${action}]` : '.cm-content, input, select';
  (cell?.querySelector<HTMLElement>(wanted) ?? cell?.querySelector('button'))?.focus();
}
