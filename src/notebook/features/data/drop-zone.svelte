<script lang="ts">
  import { t } from '#messages';
  import { toProblem } from '../../common/problem';
  import type { DataLoader } from '../../state/data-loader.svelte';
  import { droppedFiles } from './dropped-files';

  interface Props {
    loader: Pick<DataLoader, 'preview' | 'refuse'>;
    title?: string;
    hint?: string;
    ondrop?: () => void;
  }

  let {
    loader,
    title = t('Drop to import'),
    hint = t(
      'Files, folders or archives. You see how they are read before any table changes, and can keep them as files instead.',
    ),
    ondrop,
  }: Props = $props();

  // Entering a child fires before leaving its parent, so only a count tells when the drag has left the page.
  let depth = $state(0);

  function carriesFiles(event: DragEvent): boolean {
    return event.dataTransfer?.types.includes('Files') ?? false;
  }

  function drop(event: DragEvent): void {
    depth = 0;
    if (!event.dataTransfer || !carriesFiles(event)) return;
    event.preventDefault();
    // Otherwise an editor under the pointer would paste the file.
    event.stopPropagation();
    ondrop?.();
    droppedFiles(event.dataTransfer).then(
      (files) => loader.preview(files),
      (error: unknown) =>
        loader.refuse(t('The dropped files could not be read. {cause}', { cause: toProblem(error).message })),
    );
  }
</script>

<svelte:window
  ondragenter={(event) => carriesFiles(event) && depth++}
  ondragleave={() => (depth = Math.max(depth - 1, 0))}
  ondragover={(event) => carriesFiles(event) && event.preventDefault()}
  ondropcapture={drop}
/>

{#if depth > 0}
  <div>
    <strong>{title}</strong>
    <p>{hint}</p>
  </div>
{/if}

<style>
  div {
    position: fixed;
    z-index: 10;
    inset: 0;
    display: grid;
    place-content: center;
    padding: 3rem;
    outline: 2px dashed var(--accent);
    outline-offset: -1.25rem;
    background: color-mix(in srgb, var(--page) 94%, transparent);
    text-align: center;
    pointer-events: none;
  }
  strong {
    font: 600 2rem var(--serif);
  }
</style>
