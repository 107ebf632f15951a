<script lang="ts">
  import { t } from '#messages';
  import type { RunRecords } from '../../engine';
  import { getEngine } from '../widgets/engine-context';
  import Lazy from '../widgets/lazy.svelte';
  import Modal from '../widgets/modal.svelte';
  import ViewTabs from '../widgets/view-tabs.svelte';
  import AdviceList from './advice-list.svelte';
  import ExecutorTable from './executor-table.svelte';
  import PlanTable from './plan-table.svelte';
  import SettingsTable from './settings-table.svelte';
  import StorageTable from './storage-table.svelte';
  import TaskTimeline from './task-timeline.svelte';

  const VIEWS = ['Stages', 'Plan', 'Timeline', 'Executors', 'Storage', 'Settings'] as const;
  type View = (typeof VIEWS)[number];
  const LABELS = {
    Stages: t('Stages'),
    Plan: t('Plan'),
    Timeline: t('Timeline'),
    Executors: t('Executors'),
    Storage: t('Storage'),
    Settings: t('Settings'),
  };

  interface Props {
    title: string;
    records: RunRecords;
    /** Zero once the run has ended. */
    now: number;
    first?: View;
    onclose: () => void;
  }

  let { title, records, now, first = 'Stages', onclose }: Props = $props();

  const engine = getEngine();
  const loadStages = (): Promise<typeof import('./stage-view.svelte')> => import('./stage-view.svelte');
  let chosen = $state<View>();
  const view = $derived(chosen ?? first);
</script>

<Modal {title} width="72rem" {onclose}>
  <ViewTabs views={VIEWS} labels={LABELS} {view} onchoose={(name) => (chosen = name)} />
  <div class="stack body">
    {#if view === 'Stages'}
      <Lazy load={loadStages} props={{ records, now }} />
      {#if now === 0}<AdviceList {records} />{/if}
    {:else if view === 'Plan'}
      <PlanTable {records} />
    {:else if view === 'Timeline'}
      <p class="note">
        {t(
          "A lane for each executor, and a bar for each task in its stage's colour. Point at a bar for its metrics.",
        )}
      </p>
      <TaskTimeline {records} {now} />
    {:else if view === 'Settings'}
      <SettingsTable {records} />
    {:else}
      {#await engine then started}
        {#if view === 'Executors'}
          <ExecutorTable engine={started} {records} {now} />
        {:else}
          <StorageTable engine={started} {records} />
        {/if}
      {/await}
    {/if}
  </div>
</Modal>

<style>
  .body {
    min-height: 22rem;
    margin-top: 1rem;
  }
</style>
