<script lang="ts">
  import type { EventLog } from '../../../host/api';
  import { formatBytes, formatCount, formatDuration } from '../../common/format';
  import { TOTALS_HEADINGS, totalsCells } from './log-text';
  import PagedTable from './paged-table.svelte';

  let { executors, start }: { executors: EventLog['executors']; start: number } = $props();

  function cells({
    name,
    host,
    cores,
    removeTime = start,
    removeReason,
    peakHeapBytes,
    totals,
  }: EventLog['executors'][number]): string[] {
    const removal =
      removeReason === undefined ? '' : `After ${formatDuration(removeTime - start)}: ${removeReason}`;
    const peak = peakHeapBytes > 0 ? formatBytes(peakHeapBytes) : '';
    return [name, host, removal, String(cores), formatCount(totals.completed), ...totalsCells(totals), peak];
  }
</script>

<PagedTable
  label="Executors"
  headings={['Executor', 'Host', 'Removed', 'Cores', 'Tasks', ...TOTALS_HEADINGS, 'Peak heap']}
  items={executors}
  {cells}
  figuresFrom={3}
/>
