<script lang="ts">
  import type { Position } from '../../engine';
  import type { EditorOptions, CodeEditor } from './code-editor';
  import { nextMacrotask } from './next-macrotask';
  import { visibleOrStarted } from './startup';
  import { providedVocabulary } from './vocabulary';

  let { text, errorAt, ...options }: EditorOptions & { text: string; errorAt?: Position } = $props();
  let editor = $state.raw<CodeEditor>();
  const vocabulary = providedVocabulary();

  function load(parent: HTMLElement): () => void {
    const loading = visibleOrStarted(parent).then(async () => {
      const module = await import('./code-editor');
      await nextMacrotask();
      return (editor = new module.CodeEditor(parent, { ...options, vocabulary }));
    });
    return () => void loading.then((loaded) => loaded.destroy());
  }

  $effect(() => editor?.show(text, errorAt));
</script>

<div class="code">
  <div {@attach load}></div>
  {#if !editor}<pre>{text}</pre>{/if}
</div>

<style>
  .code {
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
    font-size: 13px;
    max-height: 75rem;
  }
</style>
