<script lang="ts">
  import { t } from '#messages';
  import { groupBy, type RunRecords } from '../../engine';
  import type { Shufflebook } from '../../host/api';
  import { formatBytes, formatCount, formatDuration } from '../common/format';
  import { Executors } from '../state/executors.svelte';
  import { durationOf } from '../state/run-log';
  import Notice from '../widgets/notice.svelte';
  import FactTable from './fact-table.svelte';
  import { totalOf } from './metrics';
  import { statusText } from './run-words';

  let { engine, records, now }: { engine: Shufflebook; records: RunRecords; now: number } = $props();

  const HEADINGS = [
    t('Executor'),
    t('Now'),
    t('Tasks'),
    t('Failed'),
    t('Task time'),
    t('Input'),
    t('Shuffle read'),
    t('Shuffle write'),
    t('Spill'),
  ];
  const executors = $derived(new Executors(engine));
  $effect(() => executors.watch());

  const tasksOf = $derived(groupBy(records.tasks, (task) => task.executorId));
  const statusOf = $derived(
    new Map(executors.live.map(({ executorId, status }) => [executorId, statusText(status)])),
  );
  const ids = $derived([...new Set([...tasksOf.keys(), ...statusOf.keys()])].sort((a, b) => a - b));
  const rows = $derived(
    ids.map((id) => {
      const tasks = tasksOf.get(id) ?? [];
      return [
        String(id),
        statusOf.get(id) ?? t('gone'),
        formatCount(tasks.length),
        formatCount(tasks.filter(({ status }) => status === 'failed').length),
        formatDuration(tasks.reduce((sum, task) => sum + durationOf([task], now), 0)),
        ...(['inputBytes', 'shuffleReadBytes', 'shuffleWriteBytes', 'spillBytes'] as const).map((key) =>
          formatBytes(totalOf(tasks, key)),
        ),
      ];
    }),
  );
</script>

<p class="note">
  {t("Each executor's part in this run. A killed one is replaced, and its lost work is done again.")}
</p>
<FactTable label={t('Executors of the run')} headings={HEADINGS} {rows} figuresFrom={2}>
  {#snippet action(row)}
    {#if statusOf.has(ids[row])}
      <button
        class="quiet"
        aria-label={t('Kill executor {id}', { id: ids[row] })}
        onclick={() => executors.kill(ids[row])}
      >
        {t('Kill')}
      </button>
    {/if}
  {/snippet}
</FactTable>
{#if executors.problem}<Notice tone="error"><p>{executors.problem}</p></Notice>{/if}
