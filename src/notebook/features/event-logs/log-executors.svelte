<script lang="ts">
  import { t } from '#messages';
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
      removeReason === undefined
        ? ''
        : t('After {time}: {removeReason}', { time: formatDuration(removeTime - start), removeReason });
    const peak = peakHeapBytes > 0 ? formatBytes(peakHeapBytes) : '';
    return [name, host, removal, String(cores), formatCount(totals.completed), ...totalsCells(totals), peak];
  }
</script>

<PagedTable
  label={t('Executors')}
  headings={[
    t('Executor'),
    t('Host'),
    t('Removed'),
    t('Cores'),
    t('Tasks'),
    ...TOTALS_HEADINGS,
    t('Peak heap'),
  ]}
  items={executors}
  {cells}
  figuresFrom={3}
/>
