<script lang="ts">
  import { untrack } from 'svelte';
  import type { OpenNotebook } from '../state/open-notebook.svelte';
  import { undoOrRedo } from './focus-cell';

  let { notebook }: { notebook: OpenNotebook } = $props();

  /** A field whose text is no part of the notebook, such as the stream's address, keeps the browser's undo. */
  let outsider: EventTarget | null = null;
  let before: unknown;

  function takes({ target }: Event): boolean {
    return target !== outsider && !(target instanceof Element && target.closest('dialog'));
  }

  function onkeydown(event: KeyboardEvent): void {
    if (!(event.ctrlKey || event.metaKey) || event.altKey || !takes(event)) return;
    // On a layout without Latin letters, match the physical key.
    const key = (/^[\x20-\x7e]$/.test(event.key) ? event.key : event.code.replace('Key', '')).toLowerCase();
    if (key !== 'z' && !(key === 'y' && event.ctrlKey)) return;
    event.preventDefault();
    void undoOrRedo(notebook, key === 'y' || event.shiftKey ? 'redo' : 'undo');
  }

  /** The browser's menu has Undo and Redo too. */
  function onbeforeinput(event: InputEvent): void {
    before = notebook.history.done;
    if (!event.inputType.startsWith('history') || !takes(event)) return;
    event.preventDefault();
    void undoOrRedo(notebook, event.inputType === 'historyUndo' ? 'undo' : 'redo');
  }

  function oninput(event: Event): void {
    const typed = event instanceof InputEvent && !(event.target as HTMLElement).isContentEditable;
    outsider = typed && before === notebook.history.done ? event.target : null;
  }

  // Removing a focused element fires `focusout` while this component is destroyed, when its props cannot be read.
  const { history } = untrack(() => notebook);
  const endStep = (): void => history.endStep();
</script>

<svelte:window {onkeydown} {onbeforeinput} {oninput} onchange={endStep} onfocusout={endStep} />
