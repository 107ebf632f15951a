<script lang="ts">
  import type { Position } from '../../engine';
  import type { EditorOptions, CodeEditor } from './code-editor';
  import { nextMacrotask } from './next-macrotask';
  import { visibleOrStarted } from './startup';
  import { providedVocabulary } from './vocabulary';

  interface Props extends EditorOptions {
    text: string;
    /** Shown while it is empty. */
    hint?: string;
    errorAt?: Position;
    /** The lines to mark. Long runs of the others are folded until the editor is first focused. */
    differing?: readonly number[];
  }

  let { text, hint, errorAt, differing, ...options }: Props = $props();
  let fold = $state(true);
  let editor = $state.raw<CodeEditor>();
  /** Shows the text, and holds the focus, until the editor has loaded. */
  let placeholder = $state<HTMLElement>();
  const vocabulary = providedVocabulary();

  function load(parent: HTMLElement): () => void {
    const loading = visibleOrStarted(parent).then(async () => {
      const module = await import('./code-editor');
      await nextMacrotask();
      editor = new module.CodeEditor(parent, { ...options, vocabulary });
      if (document.activeElement === placeholder) editor.focus();
      return editor;
    });
    return () => void loading.then((loaded) => loaded.destroy());
  }

  $effect(() => editor?.show(text, errorAt, differing && { differing, fold }));
</script>

<div class="code" class:narrow={options.narrow} onfocusin={() => (fold = false)}>
  <div {@attach load}></div>
  {#if hint && !text}<span class="note">{hint}</span>{/if}
  {#if !editor}<pre bind:this={placeholder} data-editor-placeholder tabindex="-1">{text}</pre>{/if}
</div>

<style>
  span {
    position: absolute;
    inset: 4px auto auto 9px;
    font-style: italic;
    pointer-events: none;
  }
  .code {
    position: relative;
    min-height: 1.8rem;
    background: var(--wash);
    border: 1px solid var(--line);
    border-radius: var(--radius);
    overflow: hidden;
  }
  .code:focus-within {
    border-color: var(--accent);
    box-shadow: 0 0 0 1px var(--accent);
  }
  pre {
    padding: 10px 0 10px 36px;
    outline: none;
    font-size: 13px;
    max-height: 75rem;
  }
  .narrow {
    --code-size: 12.5px;
    --code-leading: 1.4;
    --code-inset: 5px;
    --code-margin: 0px;
  }
  /* A wrapped line hangs, so that it does not read as a new one. */
  .narrow :global(.cm-line) {
    padding-left: calc(7px + 4ch);
    text-indent: -4ch;
  }
  .narrow pre {
    max-height: var(--code-height, 75rem);
    padding: 5px 6px;
    font-size: 12.5px;
    line-height: 1.4;
    white-space: pre-wrap;
  }
</style>
