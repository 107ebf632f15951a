<!-- Every table of a result, folded. -->
<script lang="ts">
  import type { TaskResult } from '../../../../host/api';
  import { countOf } from '../../../common/format';
  import DataTable from '../../../widgets/data-table.svelte';
  import Disclosure from '../../../widgets/disclosure.svelte';
  import { numberLook } from '../../../widgets/table-column';
  import { segmentLabel } from './segments';

  let { result }: { result: TaskResult } = $props();
</script>

<div class="tables">
  {#each Object.entries(result.tables) as [table, rows] (table)}
    {@const names = result.columns[table]}
    <Disclosure summary="Table {table} ({countOf(rows.length, 'row')})">
      <DataTable
        label={table}
        pageSize={15}
        columns={names.map((name) => ({
          name,
          look:
            name !== 'segment' && rows.some((row) => typeof row[name] === 'number')
              ? numberLook(name)
              : undefined,
        }))}
        rows={rows.map((row) =>
          names.map((name) => (name === 'segment' ? segmentLabel(row[name]) : row[name])),
        )}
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
