<script lang="ts" module>
  /** Every image that an editor has held, so that a reference which is cut and pasted finds it again. */
  // eslint-disable-next-line svelte/prefer-svelte-reactivity -- nothing is drawn from it
  const seen = new Map<string, string>();
</script>

<script lang="ts">
  import { t } from '#messages';
  import { formatBytes } from '../common/format';
  import { imageLabel, withImages, withoutImages } from '../document/images';
  import { MAX_NOTEBOOK_BYTES } from '../document/notebook-file';
  import type { OpenNotebook } from '../state/open-notebook.svelte';
  import type { MarkdownCellState } from '../state/static-cells.svelte';
  import CodeText from '../widgets/code-text.svelte';
  import { FileJob } from '../widgets/file-job.svelte';
  import CellPart from './cell-part.svelte';
  import MarkdownCell from './markdown-cell.svelte';
  import { ACCEPTED_IMAGES, storedImage } from './stored-image';

  let { cell, notebook, readonly }: { cell: MarkdownCellState; notebook: OpenNotebook; readonly: boolean } =
    $props();

  const job = new FileJob();
  let element: HTMLElement;
  let picker = $state<HTMLInputElement>();

  const { text, images } = $derived(withoutImages(cell.source));

  function edit(next: string): void {
    for (const [label, address] of images) seen.set(label, address);
    cell.edit(withImages(next, seen));
  }

  function addImages(files: readonly File[]): Promise<void> {
    return job.run(t('Reading the image'), async () => {
      for (const file of files) {
        const address = await storedImage(file);
        if (new Blob([notebook.text, address]).size > MAX_NOTEBOOK_BYTES - 2 ** 16) {
          job.problem = t('{name} does not fit: a notebook holds {size} with its images.', {
            name: file.name,
            size: formatBytes(MAX_NOTEBOOK_BYTES),
          });
          return;
        }
        const label = imageLabel(address);
        seen.set(label, address);
        const description = file.name.replace(/\.\w+$/, '').replace(/[^\p{L}\p{N}]+/gu, ' ');
        edit(`${text.trimEnd()}\n\n![${description}][${label}]`.trimStart());
      }
    });
  }

  function paste(event: ClipboardEvent): void {
    const files = [...(event.clipboardData?.files ?? [])];
    // Office programs offer a picture of the text that was copied.
    if (files.length === 0 || event.clipboardData?.types.includes('text/rtf')) return;
    event.preventDefault();
    event.stopPropagation();
    void addImages(files);
  }

  function pick({ currentTarget }: { currentTarget: HTMLInputElement }): void {
    void addImages([...(currentTarget.files ?? [])]);
    currentTarget.value = '';
  }

  function finish(): void {
    element.parentElement?.querySelector<HTMLElement>('[data-action=edit]')?.focus();
    cell.editing = false;
  }
</script>

<div class="stack" bind:this={element}>
  {#if cell.editing && !readonly}
    <div class="editor editing" onpastecapture={paste}>
      <CodeText label="Markdown" language="markdown" {text} onEdit={edit} onRun={finish} />
      <p class="note">
        <button class="quiet" onclick={() => picker?.click()}>{t('Add an image…')}</button>
        <span role={job.problem && 'alert'}>
          {job.problem ?? t('or paste one. It is stored in the notebook.')}
        </span>
      </p>
      <input
        bind:this={picker}
        type="file"
        accept={ACCEPTED_IMAGES.join()}
        aria-label={t('Image file')}
        multiple
        hidden
        onchange={pick}
      />
    </div>
  {/if}
  {#if cell.source.trim()}
    <CellPart hidden={cell.cell.hideOutput && !cell.editing} summary={t('Hidden text')}>
      <MarkdownCell source={cell.source} notebook={notebook.name} />
    </CellPart>
  {:else}
    <p class="note editing">
      {cell.editing ? t('Write Markdown. Shift+Enter closes the editor.') : t('An empty text cell.')}
    </p>
  {/if}
</div>

<style>
  .editor {
    max-width: 62rem;
  }
</style>
