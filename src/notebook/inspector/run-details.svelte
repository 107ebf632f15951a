<script lang="ts">
  import type { RunRecords } from '../../engine';
  import { getEngine } from '../widgets/engine-context';
  import Lazy from '../widgets/lazy.svelte';
  import Modal from '../widgets/modal.svelte';
  import AdviceList from './advice-list.svelte';
  import ExecutorTable from './executor-table.svelte';
  import PlanTable from './plan-table.svelte';
  import SettingsTable from './settings-table.svelte';
  import StorageTable from './storage-table.svelte';
  import TaskTimeline from './task-timeline.svelte';

  const VIEWS = ['Stages', 'Plan', 'Timeline', 'Executors', 'Storage', 'Settings'] as const;
  type View = (typeof VIEWS)[number];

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
  <div class="views" role="group" aria-label="Views">
    {#each VIEWS as name (name)}
      <button aria-pressed={view === name} onclick={() => (chosen = name)}>{name}</button>
    {/each}
  </div>
  <div class="stack body">
    {#if view === 'Stages'}
      <Lazy load={loadStages} props={{ records, now }} />
      {#if now === 0}<AdviceList {records} />{/if}
    {:else if view === 'Plan'}
      <PlanTable {records} />
    {:else if view === 'Timeline'}
      <p class="note">
        A lane for each executor, and a bar for each task in its stage's colour. Point at a bar for its
        metrics.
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
  .views {
    display: flex;
    flex-wrap: wrap;
    gap: 0 1.25rem;
    margin-bottom: 1rem;
    border-bottom: 1px solid var(--line);
  }
  button {
    margin-bottom: -1px;
    padding: 0;
    border: 0;
    border-bottom: 2px solid transparent;
    border-radius: 0;
    background: none;
    color: var(--muted);
  }
  [aria-pressed='true'] {
    border-color: var(--accent);
    color: var(--text);
  }
  .body {
    min-height: 22rem;
  }
  @media (max-width: 480px) {
    .views {
      justify-content: space-between;
      gap: 0 0.3rem;
    }
    button {
      font-size: 0.75rem;
    }
  }
</style>
