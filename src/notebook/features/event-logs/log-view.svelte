<script lang="ts">
  import { t } from '#messages';
  import type { RunRecords, TaskRecord } from '../../../engine';
  import type { EventLog } from '../../../host/api';
  import { wordList } from '../../common/engine-text';
  import { toProblem } from '../../common/problem';
  import type { Workspace } from '../../state/workspace.svelte';
  import Notice from '../../widgets/notice.svelte';
  import { once } from '../../widgets/once';
  import ViewTabs from '../../widgets/view-tabs.svelte';
  import FindingCard from './finding-card.svelte';
  import LogExecutors from './log-executors.svelte';
  import LogPlans from './log-plans.svelte';
  import LogSettings from './log-settings.svelte';
  import LogStages from './log-stages.svelte';
  import { startText } from './log-text';
  import LogTimeline from './log-timeline.svelte';
  import { tablesNotebook } from './notebooks';
  import TimeSpent from './time-spent.svelte';

  interface Props {
    workspace: Workspace;
    id: string;
    log: EventLog;
    oncreate: (text: string) => Promise<void>;
  }

  let { workspace, id, log, oncreate }: Props = $props();

  const VIEWS = ['Summary', 'Stages', 'Plans', 'Timeline', 'Executors', 'Settings'] as const;
  const LABELS = {
    Summary: t('Summary'),
    Stages: t('Stages'),
    Plans: t('Plans'),
    Timeline: t('Timeline'),
    Executors: t('Executors'),
    Settings: t('Settings'),
  };
  let view = $state<(typeof VIEWS)[number]>('Summary');
  let stageId = $state<number>();
  let loading: Promise<RunRecords> | undefined;
  const { application, jobs, stages, executors, queries, findings } = $derived(log);

  /** The tasks are read only for the views that show them. */
  async function loadRecords(): Promise<RunRecords> {
    const engine = await workspace.engine;
    const pages: TaskRecord[][] = [];
    do pages.push(await engine.eventLogTasks(id, pages.length));
    while (pages[pages.length - 1].length > 0);
    const newest = new Map(stages.map((stage) => [stage.stageId, stage]));
    return { queries, jobs, stages: [...newest.values()], tasks: pages.flat() };
  }

  const records = (): Promise<RunRecords> => (loading ??= loadRecords());

  function showStage(wanted: number): void {
    stageId = wanted;
    view = 'Stages';
  }
</script>

<header>
  <div>
    <h1>{application.name || t('An application without a name')}</h1>
    <p class="note">
      {[application.id, application.sparkVersion && `Spark ${application.sparkVersion}`]
        .filter(Boolean)
        .join(' · ')}
      · {startText(application, workspace.timeZone)} · {t(
        '{jobs, plural, one {# job} other {# jobs}}, {stages, plural, one {# stage} other {# stages}}',
        { jobs: jobs.length, stages: stages.length },
      )}
    </p>
  </div>
  <button onclick={once(() => oncreate(tablesNotebook(id)))}>{t('Query it with SQL')}</button>
</header>
{#each wordList(log, 'warnings') as warning, i (i)}<Notice tone="warning"><p>{warning}</p></Notice>{/each}
<ViewTabs views={VIEWS} labels={LABELS} {view} onchoose={(name) => (view = name)} />

{#if view === 'Summary'}
  <TimeSpent {log} onstage={showStage} />
  <h2>{t('Findings')}</h2>
  {#each findings as finding, i (i)}
    <FindingCard {finding} onstage={showStage} {oncreate} />
  {:else}
    <p>
      {t('No findings. Nothing in this log passes the thresholds for skew, spill, failures and the rest.')}
    </p>
  {/each}
{:else if view === 'Plans'}
  <LogPlans {log} />
{:else if view === 'Executors'}
  <LogExecutors {executors} start={application.startTime} />
{:else if view === 'Settings'}
  <LogSettings {log} />
{:else}
  {#await records()}
    <p class="empty" role="status">{t('Reading the tasks…')}</p>
  {:then loaded}
    {#if view === 'Stages'}
      <LogStages {log} records={loaded} bind:stageId />
    {:else}
      <LogTimeline {log} records={loaded} />
    {/if}
  {:catch error}
    <Notice tone="error">
      <p>{t('The tasks could not be read. {cause}', { cause: toProblem(error).message })}</p>
    </Notice>
  {/await}
{/if}

<style>
  header {
    display: flex;
    flex-wrap: wrap;
    align-items: end;
    justify-content: space-between;
    gap: 0.5rem;
    overflow-wrap: anywhere;
  }
</style>
