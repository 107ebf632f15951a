<script lang="ts">
  import type { TableSummary } from '../../../host/api';
  import { countOf, formatBytes } from '../../common/format';
  import { evictingBrowser, IDLE_EVICTION } from './eviction';
  import { hosting, type Offline } from './hosting.svelte';

  let { lasting, tables }: { lasting: boolean; tables: readonly TableSummary[] } = $props();

  const OFFLINE: Record<Offline, string> = {
    ready: 'The site works without a network.',
    copying: 'The site is being copied for use without a network.',
    incomplete: 'Some files could not be copied. Reload while online to try again.',
    unavailable: 'Not available: it needs HTTPS and a service worker.',
  };

  const browser = evictingBrowser();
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
  <div><button onclick={persist}>Ask the browser to keep it</button></div>
{/snippet}

<dl>
  <dt>Tables</dt>
  <dd>{countOf(tables.length, 'table')}, {formatBytes(tableBytes)} before compression</dd>
  {#if lasting && estimate?.quota}
    <dt>Space</dt>
    <dd>
      {formatBytes(estimate.usage ?? 0)} used of the {formatBytes(estimate.quota)} that the browser allows
      <progress aria-label="Space used" value={estimate.usage} max={estimate.quota}></progress>
    </dd>
  {/if}
  <dt>Kept</dt>
  <dd aria-live="polite">
    {#if !lasting}
      In memory, until this page closes.
    {:else if browser}
      {browser}
      {IDLE_EVICTION} It may also do so when the disk is nearly full. Keep a backup.
      {#if persistence === 'unasked'}{@render ask()}{:else}
        It has {persistence === 'granted' ? 'agreed' : 'declined'} to keep the data.
      {/if}
    {:else if persistence === 'granted'}
      Until you clear this site's data.
    {:else if persistence === 'refused'}
      The browser declined, so it may still clear this data when the disk is nearly full. Keep a backup.
    {:else}
      The browser may clear this data when the disk is nearly full.
      {@render ask()}
    {/if}
  </dd>
  <dt>Offline</dt>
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
