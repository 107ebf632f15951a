<script lang="ts">
  import { untrack } from 'svelte';
  import { t } from '#messages';
  import { formatBytes } from '../../common/format';
  import { BUNDLE_EXTENSION } from '../../document/notebook-file';
  import { titleOf } from '../../document/title';
  import { isInternal } from '../../state/input-tables';
  import type { OpenNotebook } from '../../state/open-notebook.svelte';
  import { FileJob } from '../../widgets/file-job.svelte';
  import Notice from '../../widgets/notice.svelte';
  import { once } from '../../widgets/once';
  import { fileName, saveFile } from '../../widgets/save-file';
  import { tablesRead } from './tables-read';

  let { notebook }: { notebook: OpenNotebook } = $props();

  const job = new FileJob();
  let chosen = $state(untrack(() => tablesRead(notebook)).map(({ name }) => name));

  const tables = $derived(notebook.workspace.tables.filter((table) => !isInternal(table)));

  function download(): Promise<void> {
    return job.run(t('Writing the bundle'), async (signal) => {
      const { text, workspace } = notebook;
      const bundle = await (await workspace.engine).bundle(text, [...chosen], { signal });
      saveFile(fileName(titleOf(text), BUNDLE_EXTENSION), bundle);
    });
  }
</script>

<p class="note">
  {t(
    'One file with the whole notebook, hidden cells too, and all the rows of these tables. The reader drops it on the page.',
  )}
</p>
<div class="tables" role="group" aria-label={t('Tables in the bundle')}>
  {#each tables as { name, rows, bytes } (name)}
    <label>
      <input type="checkbox" value={name} bind:group={chosen} />
      <code>{name}</code>
      <span class="note">
        {t('{rows, plural, one {# row} other {# rows}}, {size}', { rows, size: formatBytes(bytes) })}
      </span>
    </label>
  {/each}
</div>
{#if job.problem}<Notice tone="error"><p>{job.problem}</p></Notice>{/if}
<div class="toolbar">
  {#if job.activity}
    <span class="note" role="status">{job.activity}…</span>
    <button onclick={() => job.stop()}>{t('Stop')}</button>
  {:else}
    <button class="primary" onclick={once(download)}>{t('Download bundle')}</button>
  {/if}
</div>

<style>
  .tables {
    display: grid;
    max-height: 12rem;
    overflow-y: auto;
    font-size: 0.8125rem;
  }
</style>
