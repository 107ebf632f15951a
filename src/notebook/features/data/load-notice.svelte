<script lang="ts">
  import { t } from '#messages';
  import type { DataLoader } from '../../state/data-loader.svelte';
  import Notice from '../../widgets/notice.svelte';
  import ImportReport from './import-report.svelte';

  let { loader }: { loader: DataLoader } = $props();

  const { notice } = $derived(loader);

  /** Files can be dropped far down the page. */
  function reveal(section: HTMLElement): void {
    section.scrollIntoView({ block: 'nearest' });
  }
</script>

{#if notice}
  <section class="stack" aria-label={t('Import')} {@attach reveal}>
    {#if notice.kind === 'imported'}
      <div class="imported">
        <ImportReport report={notice.report} />
        <button class="quiet" onclick={() => (loader.notice = undefined)}>{t('Dismiss')}</button>
      </div>
    {:else if notice.kind === 'failed'}
      <Notice tone="error"><p>{notice.message}</p></Notice>
      {#if notice.draft}
        {@const { draft } = notice}
        <div><button onclick={() => (loader.draft = draft)}>{t('Back to the preview')}</button></div>
      {/if}
    {:else}
      <Notice tone="info"><p>{t('Stopped. The tables are as they were.')}</p></Notice>
    {/if}
  </section>
{/if}

<style>
  section {
    grid-column: 1 / -1;
    gap: 0.5rem;
  }
  .imported {
    display: grid;
    grid-template-columns: minmax(0, 1fr) auto;
    align-items: start;
    gap: 0.5rem;
  }
</style>
