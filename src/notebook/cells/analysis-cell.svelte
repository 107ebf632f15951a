<script lang="ts">
  import RunInspector from '../inspector/run-inspector.svelte';
  import type { AnalysisCellState } from '../state/analysis-cell-state';
  import type { DataLoader } from '../state/data-loader.svelte';
  import { ACTIONS } from '../state/input-tables';
  import { inFormWords } from '../state/parameters';
  import Lazy from '../widgets/lazy.svelte';
  import Modal from '../widgets/modal.svelte';
  import Notice from '../widgets/notice.svelte';
  import Warnings from '../widgets/warnings.svelte';
  import AnalysisSql from './analysis-sql.svelte';
  import MysqlDownload from './export/mysql-download.svelte';
  import RunOnSpark from './export/run-on-spark.svelte';
  import RunControls from './run-controls.svelte';
  import StrategyPicker from './strategy-picker.svelte';

  let { cell, loader }: { cell: AnalysisCellState; loader: DataLoader } = $props();

  let reading = $state(false);

  const { workspace } = $derived(cell);
  const view = $derived(cell.view);
  const errorId = $derived(`${cell.cell.id}-error`);
  const loading = $derived(loader.run.running);
  const error = $derived(cell.problem && inFormWords(cell.problem, view.fieldLabels));
  const waiting = $derived.by(() => {
    if (workspace.state.kind === 'failed') return 'The analysis cannot run without the engine.';
    if (workspace.state.kind === 'starting') return 'Starting the cluster…';
    if (loading) return `${loader.activity}…`;
    if (cell.run.running) return 'Analysing the sessions…';
    if (workspace.has(ACTIONS)) return 'Press Run to analyse the sessions.';
    return 'There are no actions to analyse yet. Drop a click log on the page, or generate demo data.';
  });

  // The charts' code loads while the page waits for the figures. `Lazy` reports a failure.
  $effect(() => {
    if (cell.run.running) view.results().catch(() => undefined);
  });
</script>

{#if view.cell.kind === 'own'}
  <Lazy load={view.cell.view} props={{ cell, loader }} />
{:else}
  <section id={cell.cell.id} class="with-side" aria-label={view.title} aria-busy={cell.run.running}>
    <div class="stack">
      <div class="card stack">
        <Lazy load={view.cell.form} props={{ cell, invalid: error?.keys ?? [], errorId }} />
        <StrategyPicker {workspace} module={cell.cell.module} bind:value={cell.strategy} />
        {#if error}<Notice tone="error"><p id={errorId}>{error.message}</p></Notice>{/if}
        <RunControls {cell}>
          {#if Object.keys(cell.param).length > 0}
            <button class="quiet" onclick={() => (cell.param = {})}>Clear filters</button>
          {/if}
          <button class="quiet" onclick={() => (reading = true)}>Read the SQL</button>
          <RunOnSpark subject={cell} />
        </RunControls>
      </div>
      {#if cell.output}
        <Warnings warnings={cell.output.warnings} />
        <div class:stale={cell.staleness || cell.run.running || loading}>
          <Lazy load={view.results} props={{ result: cell.output, workspace }} />
        </div>
        <MysqlDownload result={cell.output} />
        <div class="sql">
          <h3>The SQL behind it</h3>
          <p class="note">All that Run executes, with the form as it is and the {cell.strategy} strategy.</p>
          <AnalysisSql {cell} />
        </div>
      {:else}
        <p class="empty">{waiting}</p>
      {/if}
    </div>
    <div class="side">
      {#if loading && !cell.run.running}
        <RunInspector run={loader.run} title="Loading the data" />
      {:else}
        <RunInspector run={cell.run} subject={cell.subject} />
      {/if}
    </div>
  </section>
{/if}

{#if reading}
  <Modal title="The SQL of this analysis" width="60rem" onclose={() => (reading = false)}>
    <div class="stack">
      <p class="note">The Spark SQL that Run executes with the filters as they are now.</p>
      <AnalysisSql {cell} />
    </div>
  </Modal>
{/if}

<style>
  .sql {
    margin-top: 1.5rem;
  }
  .sql p {
    margin-bottom: 0.5rem;
  }
  .sql :global(:is(.cm-editor, pre)) {
    max-height: 24rem;
  }
</style>
