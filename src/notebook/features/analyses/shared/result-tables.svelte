<!-- Every table of a result, folded. -->
<script lang="ts">
  import { t } from '#messages';
  import type { TaskResult } from '../../../../host/api';
  import DataTable from '../../../widgets/data-table.svelte';
  import Disclosure from '../../../widgets/disclosure.svelte';
  import { resultColumn } from '../../../widgets/table-column';
  import { segmentLabel } from './segments';
  import DownloadButtons, { type FileMakers } from '../../../widgets/download-buttons.svelte';
  import { getEngine } from '../../../widgets/engine-context';

  let { result }: { result: TaskResult } = $props();

  const engine = getEngine();

  function maker(table: string, format: 'csv' | 'xlsx'): FileMakers[string] {
    return async (signal) => (await engine).exportTask(result.taskId, format, { table, signal });
  }
</script>

<div class="tables">
  {#each Object.entries(result.tables) as [table, rows] (table)}
    {@const names = result.columns[table]}
    <Disclosure
      summary={t('Table {table} ({rows, plural, one {# row} other {# rows}})', { table, rows: rows.length })}
    >
      <DataTable
        label={table}
        pageSize={15}
        columns={names.map((name) =>
          name === 'segment'
            ? { name }
            : resultColumn(
                name,
                undefined,
                rows.map((row) => row[name]),
              ),
        )}
        rows={rows.map((row) =>
          names.map((name) => (name === 'segment' ? segmentLabel(row[name]) : row[name])),
        )}
      />
    </Disclosure>
  {/each}
  {#each result.leftOut ?? [] as table (table)}
    <Disclosure summary={t('Table {table}', { table })}>
      <DownloadButtons
        title={table}
        lead={t('It is too large to show here. Download it as')}
        slow
        makers={{ CSV: maker(table, 'csv'), XLSX: maker(table, 'xlsx') }}
      />
    </Disclosure>
  {/each}
</div>

<style>
  .tables {
    display: flex;
    flex-wrap: wrap;
    gap: 0.5rem 1.5rem;
  }
  .tables > :global([open]) {
    width: 100%;
  }
</style>
