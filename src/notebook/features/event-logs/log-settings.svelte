<script lang="ts">
  import { t } from '#messages';
  import type { EventLog } from '../../../host/api';
  import { settingsOf } from './difference';
  import PagedTable from './paged-table.svelte';

  let { log }: { log: EventLog } = $props();

  let search = $state('');
  const settings = $derived(
    [...settingsOf(log)].filter((entry) => entry.join('=').toLowerCase().includes(search.toLowerCase())),
  );
</script>

<div class="toolbar">
  <input
    type="search"
    aria-label={t('Find a setting')}
    placeholder={t('Find a setting')}
    bind:value={search}
  />
  <span class="note">
    {t(
      'A log lacks the settings that were left at their defaults. Values that look like secrets are not kept.',
    )}
  </span>
</div>
<PagedTable
  label={t('Settings')}
  headings={[t('Setting'), t('Value')]}
  items={settings}
  cells={(entry) => entry}
  figuresFrom={2}
  size={100}
/>
