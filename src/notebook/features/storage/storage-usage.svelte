<script lang="ts">
  import { t } from '#messages';
  import type { TableSummary } from '../../../host/api';
  import { formatBytes, joinSentences } from '../../common/format';
  import { evictionWarning } from './eviction';
  import { hosting, type Offline } from './hosting.svelte';

  let { lasting, tables }: { lasting: boolean; tables: readonly TableSummary[] } = $props();

  const OFFLINE: Record<Offline, string> = {
    ready: t('The site works without a network.'),
    copying: t('The site is being copied for use without a network.'),
    incomplete: t('Some files could not be copied. Reload while online to try again.'),
    unavailable: t('Not available: it needs HTTPS and a service worker.'),
  };

  const eviction = evictionWarning();
  // Only a secure context has it.
  const storage = navigator.storage as StorageManager | undefined;
  let estimate = $state<{ usage?: number; quota?: number }>();
  let persistence = $state<'unasked' | 'granted' | 'refused'>('unasked');
  const tableBytes = $derived(tables.reduce((sum, { bytes }) => sum + bytes, 0));

  async function measure(): Promise<void> {
    estimate = await storage?.estimate();
    if (await storage?.persisted()) persistence = 'granted';
  }

  async function persist(): Promise<void> {
    persistence = (await storage?.persist().catch(() => false)) ? 'granted' : 'refused';
  }

  measure().catch(() => undefined);
</script>

{#snippet ask()}
  <div><button onclick={persist}>{t('Ask the browser to keep it')}</button></div>
{/snippet}

<dl>
  <dt>{t('Tables')}</dt>
  <dd>
    {t('{count, plural, one {# table} other {# tables}}, {size} before compression', {
      count: tables.length,
      size: formatBytes(tableBytes),
    })}
  </dd>
  {#if lasting && estimate?.quota}
    <dt>{t('Space')}</dt>
    <dd>
      {t('{used} used of the {quota} that the browser allows', {
        used: formatBytes(estimate.usage ?? 0),
        quota: formatBytes(estimate.quota),
      })}
      <progress aria-label={t('Space used')} value={estimate.usage} max={estimate.quota}></progress>
    </dd>
  {/if}
  <dt>{t('Kept')}</dt>
  <dd aria-live="polite">
    {#if !lasting}
      {t('In memory, until this page closes.')}
    {:else if eviction}
      {joinSentences([eviction, t('It may also do so when the disk is nearly full. Keep a backup.')])}
      {#if persistence === 'unasked'}{@render ask()}{:else}
        {persistence === 'granted'
          ? t('It has agreed to keep the data.')
          : t('It has declined to keep the data.')}
      {/if}
    {:else if persistence === 'granted'}
      {t("Until you clear this site's data.")}
    {:else if persistence === 'refused'}
      {t(
        'The browser declined, so it may still clear this data when the disk is nearly full. Keep a backup.',
      )}
    {:else}
      {t('The browser may clear this data when the disk is nearly full.')}
      {@render ask()}
    {/if}
  </dd>
  <dt>{t('Offline')}</dt>
  <dd>{OFFLINE[hosting.offline]}</dd>
</dl>

<style>
  dl {
    display: grid;
    grid-template-columns: auto minmax(0, 1fr);
    gap: 0.6rem 1.25rem;
  }
  dt {
    color: var(--muted);
  }
  progress,
  div {
    display: block;
    margin-top: 0.4rem;
  }
</style>
