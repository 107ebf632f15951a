<script lang="ts">
  import { t } from '#messages';
  import type { RunRecords } from '../../engine';
  import type { Shufflebook } from '../../host/api';
  import { formatBytes, formatCount, formatShare, valueText } from '../common/format';
  import { toProblem } from '../common/problem';
  import Notice from '../widgets/notice.svelte';
  import FactTable from './fact-table.svelte';

  let { engine, records }: { engine: Shufflebook; records: RunRecords } = $props();

  const HEADINGS = [
    t('Kind'),
    t('Name'),
    t('Where'),
    t('Level'),
    t('Executor'),
    t('Partitions'),
    t('Rows'),
    t('Size'),
    t('Cached'),
  ];
  const QUERY = `
    SELECT kind, name, location, storage_level, executor_id, num_partitions, num_rows, size_bytes, fraction_cached
    FROM system.storage`;
  const FORMATS = [formatCount, formatCount, formatCount, formatBytes, formatShare];
  const FIRST_FIGURE = HEADINGS.length - FORMATS.length;

  let rows = $state.raw<string[][]>();
  let problem = $state<string>();
  const endedStages = $derived(records.stages.filter(({ status }) => status !== 'running').length);

  async function read(asked: number): Promise<void> {
    try {
      const result = await engine.sql(QUERY);
      if (asked !== endedStages) return;
      problem = undefined;
      rows = result.rows.map((row) =>
        row.map((value, i) =>
          typeof value === 'number' ? FORMATS[i - FIRST_FIGURE](value) : valueText(value),
        ),
      );
    } catch (error) {
      problem = toProblem(error).message;
    }
  }

  $effect(() => void read(endedStages));
</script>

<p class="note">
  {t("What the cluster holds now. A query's shuffles and broadcasts are freed when it ends.")}
</p>
{#if problem}
  <Notice tone="error"><p>{problem}</p></Notice>
{:else if rows}
  <FactTable label={t('Storage')} headings={HEADINGS} {rows} figuresFrom={FIRST_FIGURE} />
{:else}
  <p class="note" role="status">{t('Waiting for an executor…')}</p>
{/if}
