<script lang="ts">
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
  <input type="search" aria-label="Find a setting" placeholder="Find a setting" bind:value={search} />
  <span class="note">
    A log lacks the settings that were left at their defaults. Values that look like secrets are not kept.
  </span>
</div>
<PagedTable
  label="Settings"
  headings={['Setting', 'Value']}
  items={settings}
  cells={(entry) => entry}
  figuresFrom={2}
  size={100}
/>
