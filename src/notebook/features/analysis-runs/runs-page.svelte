<script lang="ts">
  import { onMount, untrack } from 'svelte';
  import { t } from '#messages';
  import type { TaskInfo } from '../../../host/api';
  import RunOnSpark from '../../cells/export/run-on-spark.svelte';
  import { analysisRunLink } from '../../common/route';
  import type { Workspace } from '../../state/workspace.svelte';
  import Modal from '../../widgets/modal.svelte';
  import Notice from '../../widgets/notice.svelte';
  import { once } from '../../widgets/once';
  import RunDialog from './run-dialog.svelte';
  import { RunHistory } from './run-history.svelte';
  import RunResults from './run-results.svelte';
  import RunSummary from './run-summary.svelte';
  import { isActive } from './run-text';
  import ScheduleList from './schedule-list.svelte';

  const PAGE = 50;

  let { workspace, taskId }: { workspace: Workspace; taskId?: number } = $props();

  const history = new RunHistory(untrack(() => workspace));
  let dialog = $state.raw<{ kind: 'new'; like?: TaskInfo } | { kind: 'delete'; taskId: number }>();
  let shown = $state(PAGE);

  const { runs, now } = $derived(history);
  const { timeZone } = $derived(workspace);
  const opened = $derived(runs?.find((run) => run.taskId === taskId));

  onMount(() => history.follow());

  async function rerun({ module, param, name, strategy, queue }: TaskInfo): Promise<void> {
    const id = await history.act((engine) => engine.submitTask(module, param, { name, strategy, queue }));
    if (id !== undefined && taskId !== undefined) location.hash = analysisRunLink(id);
  }

  async function remove(id: number): Promise<void> {
    dialog = undefined;
    if (id === taskId) location.hash = analysisRunLink();
    await history.act((engine) => engine.deleteTask(id));
  }
</script>

{#snippet actions(run: TaskInfo)}
  {#if isActive(run)}
    <button class="quiet" onclick={once(() => history.act((engine) => engine.cancelTask(run.taskId)))}>
      {t('Cancel')}
    </button>
  {:else}
    <button class="quiet" onclick={once(() => rerun(run))}>{t('Rerun')}</button>
  {/if}
  <button class="quiet" onclick={() => (dialog = { kind: 'new', like: run })}>{t('Duplicate')}</button>
  <RunOnSpark
    subject={{ workspace, request: { module: run.module, param: run.param, strategy: run.strategy } }}
  />
  <button class="quiet" onclick={() => (dialog = { kind: 'delete', taskId: run.taskId })}>
    {t('Delete')}
  </button>
{/snippet}

<div class="page stack">
  <header>
    <h1>{taskId === undefined ? t('Tasks') : t('Task {id}', { id: taskId })}</h1>
    {#if taskId === undefined}
      <button class="primary" disabled={!runs} onclick={() => (dialog = { kind: 'new' })}>
        {t('New task')}
      </button>
    {:else}
      <a href={analysisRunLink()}>{t('All tasks')}</a>
    {/if}
  </header>
  {#if history.problem}<Notice tone="error"><p>{history.problem}</p></Notice>{/if}
  {#if !runs}
    <p class="empty">
      {workspace.state.kind === 'starting' ? t('Starting the cluster…') : t('The tasks have not been read.')}
    </p>
  {:else if taskId === undefined}
    <p class="lead">
      {t(
        'Every run of an analysis is a task. Short and long tasks have a queue each, and share the executors. A task and its results stay in this browser until you delete it.',
      )}
    </p>
    {#if history.schedules.length > 0}<ScheduleList {history} />{/if}
    <div>
      {#each runs.slice(0, shown) as run (run.taskId)}
        <RunSummary
          {run}
          fieldLabels={workspace.analyses[run.module].fieldLabels}
          {now}
          {timeZone}
          {actions}
        />
      {:else}
        <p class="empty">{t('No task has run yet. Open a notebook, or press New task.')}</p>
      {/each}
    </div>
    {#if runs.length > shown}
      <div>
        <button onclick={() => (shown += PAGE)}>
          {t('Show older tasks ({count, number})', { count: runs.length - shown })}
        </button>
      </div>
    {/if}
  {:else if opened}
    <RunSummary
      run={opened}
      fieldLabels={workspace.analyses[opened.module].fieldLabels}
      {now}
      {timeZone}
      {actions}
    />
    {#if opened.status === 'finished'}
      <RunResults {workspace} {taskId} />
    {:else}
      <p class="empty">
        {isActive(opened) ? t('Its results will show here when it ends.') : t('This task has no results.')}
      </p>
    {/if}
  {:else}
    <p class="empty">
      {t('There is no task {id} in this browser. It may have been deleted.', { id: taskId })}
    </p>
  {/if}
</div>

{#if dialog?.kind === 'new'}
  <RunDialog {workspace} like={dialog.like} onclose={() => (dialog = undefined)} />
{:else if dialog}
  {@const id = dialog.taskId}
  <Modal title={t('Delete task {id}?', { id })} width="26rem" onclose={() => (dialog = undefined)}>
    <div class="stack">
      <p class="note">
        {t('Its results and its rows in the result tables go with it. This cannot be undone.')}
      </p>
      <div><button class="primary" onclick={once(() => remove(id))}>{t('Delete the task')}</button></div>
    </div>
  </Modal>
{/if}

<style>
  .page {
    max-width: 62rem;
    gap: 1rem;
  }
  header {
    display: flex;
    align-items: center;
    justify-content: space-between;
    font-size: 0.875rem;
  }
  h1 {
    font: 600 clamp(1.9rem, 5vw, 2.5rem) / 1.15 var(--serif);
  }
  .lead {
    max-width: 42rem;
    font: 1.0625rem/1.55 var(--serif);
  }
</style>
