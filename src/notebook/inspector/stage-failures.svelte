<script lang="ts">
  import { t } from '#messages';
  import { groupBy, type StageRecord, type TaskRecord } from '../../engine';
  import { formatCount } from '../common/format';
  import FactTable from './fact-table.svelte';

  let { stage, tasks }: { stage: StageRecord; tasks: readonly TaskRecord[] } = $props();

  const CAUSES_SHOWN = 10;
  const failed = $derived(tasks.filter(({ status }) => status === 'failed'));
  const causes = $derived(
    [...groupBy(failed, ({ error = '' }) => error.replace(/\d+/g, '')).values()]
      .sort((a, b) => b.length - a.length)
      .slice(0, CAUSES_SHOWN)
      .map((same) => [same[0].error ?? '', formatCount(same.length)]),
  );
</script>

{#if stage.error}<pre class="listing">{stage.error}</pre>{/if}
{#if causes.length > 0}
  <div><FactTable label={t('Failed tasks')} headings={[t('Failure'), t('Attempts')]} rows={causes} /></div>
{/if}

<style>
  pre,
  div {
    white-space: pre-wrap;
    overflow-wrap: anywhere;
  }
</style>
