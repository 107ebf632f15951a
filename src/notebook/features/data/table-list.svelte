<script lang="ts">
  import { t } from '#messages';
  import type { TableSummary } from '../../../host/api';
  import { formatBytes, formatCount } from '../../common/format';

  interface Props {
    label: string;
    tables: readonly TableSummary[];
    /** What all of the names begin with, which is not shown. */
    prefix?: string;
    onopen: (name: string) => void;
  }

  let { label, tables, prefix = '', onopen }: Props = $props();

  const ORIGINS: Record<TableSummary['origin'], string> = {
    generated: t('Demo'),
    imported: t('Your file'),
    derived: t('Derived'),
    result: t('Result'),
    sql: 'SQL',
  };
</script>

<table aria-label={label}>
  <thead>
    <tr>
      <th>{t('Table')}</th><th class="number">{t('Rows')}</th><th class="number">{t('Size')}</th><th>
        {t('Origin')}
      </th>
    </tr>
  </thead>
  <tbody>
    {#each tables as table (table.name)}
      <tr>
        <td class="name">
          <button title={t('Open {name}', { name: table.name })} onclick={() => onopen(table.name)}>
            {table.name.slice(prefix.length)}
          </button>
        </td>
        <td class="number">{formatCount(table.rows)}</td>
        <td class="number">{formatBytes(table.bytes)}</td>
        <td title={table.files.join(', ')}>{ORIGINS[table.origin]}</td>
      </tr>
    {/each}
  </tbody>
</table>

<style>
  table {
    --column-gap: 0.7rem;
    font-size: 0.75rem;
    white-space: nowrap;
  }
  td {
    padding-block: 0;
  }
  .number {
    text-align: right;
  }
  .name {
    width: 100%;
    max-width: 0;
  }
  button {
    display: block;
    max-width: 100%;
    min-height: 1.5rem;
    padding: 0;
    overflow: hidden;
    border: 0;
    background: none;
    font: 0.75rem var(--mono);
    text-overflow: ellipsis;
  }
  button:hover {
    color: var(--accent-text);
    text-decoration: underline;
  }
</style>
