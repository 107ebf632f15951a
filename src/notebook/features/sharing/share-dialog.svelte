<script lang="ts">
  import { formatCount } from '../../common/format';
  import { toProblem } from '../../common/problem';
  import { notebookLink, sharedLink, type View } from '../../common/route';
  import { CELL_KINDS } from '../../document/new-cells';
  import { titleOf } from '../../document/title';
  import { isShown } from '../../state/blocks';
  import { isRunnable } from '../../state/cell-state';
  import type { OpenNotebook } from '../../state/open-notebook.svelte';
  import Disclosure from '../../widgets/disclosure.svelte';
  import Modal from '../../widgets/modal.svelte';
  import Notice from '../../widgets/notice.svelte';
  import { once } from '../../widgets/once';
  import { downloadNotebook } from '../library/notebook-text';
  import BundleForm from './bundle-form.svelte';
  import CopyField from './copy-field.svelte';
  import { embedSnippet } from './embed-snippet';
  import { encodeLink, MAX_LINK_LENGTH } from './link';
  import { tablesRead } from './tables-read';

  interface Props {
    notebook: OpenNotebook;
    /** Whether it is as the site ships it, so that its own address will do for an embed. */
    unedited: boolean;
    onreport: () => void;
    onclose: () => void;
  }

  let { notebook, unedited, onreport, onclose }: Props = $props();

  let asArticle = $state(false);
  let embedded = $state('');

  const encoding = $derived(encodeLink(notebook.text));
  const missing = $derived(tablesRead(notebook).filter(({ origin }) => origin !== 'generated'));
  const cells = $derived(
    notebook.cells.filter(isRunnable).filter((cell) => cell.kind !== 'data' && isShown(cell)),
  );
  const address = (hash: string): string => new URL(hash, location.href).href;
  const view = $derived<View | undefined>(asArticle ? 'read' : undefined);

  async function snippet(cell: string | undefined): Promise<string> {
    const hash = unedited
      ? notebookLink(notebook.name, cell, 'embed')
      : sharedLink(await encoding, cell, 'embed');
    return embedSnippet(address(hash), titleOf(notebook.text), cell ? 640 : 900);
  }
</script>

<Modal title="Share this notebook" width="36rem" {onclose}>
  <div class="stack">
    <h3>As a link</h3>
    <p class="note">
      It carries the text, the code and the knob positions, and none of your tables or results.
    </p>
    {#await encoding then payload}
      <CopyField label="Link" text={address(sharedLink(payload, undefined, view))} primary />
      <div class="row note">
        <label><input type="checkbox" bind:checked={asArticle} /> Open it as an article</label>
        {formatCount(payload.length)} of {formatCount(MAX_LINK_LENGTH)} characters
      </div>
    {:catch error}
      <Notice tone="warning"><p>{toProblem(error).message}</p></Notice>
    {/await}
    {#if missing.length > 0}
      <Notice tone="info">
        <p>
          A reader will not have your {missing.map(({ name }) => name).join(', ')}. Send a bundle, or put the
          data on this site and add a <b>{CELL_KINDS.data}</b> cell.
        </p>
      </Notice>
    {/if}

    <div class="row file">
      <div>
        <h3>As a report</h3>
        <p class="note">Prose, charts and final results, as an HTML file or a PDF.</p>
      </div>
      <button onclick={once(onreport)}>Preview report…</button>
    </div>
    <div class="row file">
      <div>
        <h3>As a file</h3>
        <p class="note">Plain Markdown, without results.</p>
      </div>
      <button onclick={once(() => downloadNotebook(notebook.text))}>Download Markdown</button>
    </div>
    <div class="file">
      <Disclosure summary="As a bundle, with its tables">
        <div class="stack"><BundleForm {notebook} /></div>
      </Disclosure>
    </div>
    <div class="file">
      <Disclosure summary="Embedded in another page">
        <div class="stack">
          <label class="inline-field">
            Show
            <select bind:value={embedded}>
              <option value="">The whole notebook</option>
              {#each cells as { cell } (cell.id)}<option value={cell.id}>
                  {CELL_KINDS[cell.kind]}: {cell.id}
                </option>{/each}
            </select>
          </label>
          {#await snippet(embedded || undefined) then text}
            <CopyField label="Snippet" {text} />
          {:catch}
            <p class="note">
              It does not fit in a link. Build it into a site with <code>shufflebook site</code>, and embed it
              from there.
            </p>
          {/await}
        </div>
      </Disclosure>
    </div>
  </div>
</Modal>

<style>
  .stack {
    gap: 0.4rem;
  }

  .row {
    display: flex;
    align-items: center;
    justify-content: space-between;
    gap: 0.75rem;
  }

  .file {
    margin-top: 0.5rem;
    padding-top: 0.9rem;
    border-top: 1px solid var(--line);
  }

  .file :global(summary) {
    color: var(--text);
    font-size: 0.9375rem;
    font-weight: 600;
  }
</style>
