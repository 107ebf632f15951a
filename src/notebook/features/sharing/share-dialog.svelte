<script lang="ts">
  import { formatCount } from '../../common/format';
  import { toProblem } from '../../common/problem';
  import { sharedLink } from '../../common/route';
  import type { OpenNotebook } from '../../state/open-notebook.svelte';
  import Modal from '../../widgets/modal.svelte';
  import Notice from '../../widgets/notice.svelte';
  import { once } from '../../widgets/once';
  import { fileName, saveFile } from '../../widgets/save-file';
  import { downloadNotebook } from '../library/notebook-text';
  import { titleOf } from '../library/title';
  import { encodeLink, MAX_LINK_LENGTH } from './link';
  import { reportHtml } from './report';

  interface Props {
    notebook: OpenNotebook;
    /** A report is taken from the page, so it needs every section on show. */
    withReport: boolean;
    onclose: () => void;
  }

  let { notebook, withReport, onclose }: Props = $props();
  let copied = $state('');

  async function copy(link: string): Promise<void> {
    try {
      await navigator.clipboard.writeText(link);
      copied = 'Copied.';
    } catch {
      copied = 'The browser refused to copy. Select the link and copy it yourself.';
    }
  }

  function downloadReport(): void {
    const report = new Blob([reportHtml(notebook)], { type: 'text/html;charset=utf-8' });
    saveFile(fileName(titleOf(notebook.text), 'html'), report);
  }
</script>

<Modal title="Share this notebook" width="34rem" {onclose}>
  <div class="stack">
    <h3>As a link</h3>
    <p class="note">
      It carries the text, the code and the knob positions, and none of your tables or results.
    </p>
    {#await encodeLink(notebook.text) then payload}
      {@const link = new URL(sharedLink(payload), location.href).href}
      <div class="row">
        <input
          type="text"
          readonly
          aria-label="Link"
          value={link}
          onfocus={(e) => e.currentTarget.select()}
        />
        <button class="primary" onclick={() => copy(link)}>Copy link</button>
      </div>
      <p class="note" role="status">
        {copied ||
          `${formatCount(payload.length)} of the ${formatCount(MAX_LINK_LENGTH)} characters that a link holds.`}
      </p>
    {:catch error}
      <Notice tone="warning"><p>{toProblem(error).message}</p></Notice>
    {/await}
    <div class="row file">
      <div>
        <h3>As a file</h3>
        <p class="note">Plain Markdown, without results.</p>
      </div>
      <button onclick={once(() => downloadNotebook(notebook.text))}>Download Markdown</button>
    </div>
    {#if withReport}
      <div class="row file">
        <div>
          <h3>As a report</h3>
          <p class="note">One HTML file with the results on show, so it includes your data.</p>
        </div>
        <button onclick={once(downloadReport)}>Download report</button>
      </div>
    {/if}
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
</style>
