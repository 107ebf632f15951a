<script lang="ts">
  import AnalysisSql from '../../../cells/analysis-sql.svelte';
  import MysqlDownload from '../../../cells/export/mysql-download.svelte';
  import RunOnSpark from '../../../cells/export/run-on-spark.svelte';
  import MarkdownCell from '../../../cells/markdown-cell.svelte';
  import RunControls from '../../../cells/run-controls.svelte';
  import StrategyPicker from '../../../cells/strategy-picker.svelte';
  import RunInspector from '../../../inspector/run-inspector.svelte';
  import type { AnalysisCellState } from '../../../state/analysis-cell-state';
  import type { DataLoader } from '../../../state/data-loader.svelte';
  import { inFormWords } from '../../../state/parameters';
  import Notice from '../../../widgets/notice.svelte';
  import Warnings from '../../../widgets/warnings.svelte';
  import AdResults from './ad-results.svelte';
  import StreamDashboard from './stream-dashboard.svelte';

  let { cell, loader }: { cell: AnalysisCellState; loader: DataLoader } = $props();

  const LIVE = `## The same analysis, live

A stream cuts its events into **micro-batches**, and runs the same SQL on each. A batch's counts and its place in
the source are stored together, so reload whenever you like: nothing is lost, and nothing counts twice. A new
stream takes the threshold above, and each start takes the strategy.`;
  const SQL = `## The SQL behind both

The stored log runs as one batch on an empty state. The stream puts its stored bans and clicks in place of
\`earlier_bans\` and \`earlier_clicks\`.`;

  const { workspace } = $derived(cell);
  const loading = $derived(loader.run.running);
  const threshold = $derived(
    cell.param.blacklistThreshold === undefined ? undefined : Number(cell.param.blacklistThreshold),
  );
  const waiting = $derived.by(() => {
    if (workspace.state.kind === 'failed') return 'The analysis cannot run without the engine.';
    if (workspace.state.kind === 'starting') return 'Starting the cluster…';
    if (loading) return `${loader.activity}…`;
    if (cell.run.running) return 'Counting the ad events…';
    if (workspace.has('ad_log')) return 'Press Run to count the ad events.';
    return 'There is no ad log yet. Drop one on the page, generate demo data, or start the stream below.';
  });

  function setThreshold(value: number | null | undefined): void {
    cell.param = typeof value === 'number' ? { blacklistThreshold: value } : {};
  }

  function submit(event: SubmitEvent): void {
    event.preventDefault();
    void cell.execute();
  }
</script>

<section id={cell.cell.id} class="with-side" aria-label="Ad analysis" aria-busy={cell.run.running}>
  <div class="stack">
    <div class="card stack">
      <div class="choices">
        <form onsubmit={submit}>
          <label class="field" title="blacklistThreshold: clicks by one user on one ad in one day">
            Clicks that bring a ban
            <input type="number" min="1" placeholder="100" bind:value={() => threshold, setThreshold} />
          </label>
        </form>
        <StrategyPicker {workspace} module="ads" bind:value={cell.strategy} />
      </div>
      {#if cell.problem}<Notice tone="error">
          <p>{inFormWords(cell.problem, cell.view.fieldLabels).message}</p>
        </Notice>{/if}
      <RunControls {cell}><RunOnSpark subject={cell} /></RunControls>
    </div>
    {#if cell.output}
      <Warnings warnings={cell.output.warnings} />
      <div class:stale={cell.staleness || cell.run.running || loading}>
        <AdResults result={cell.output} {workspace} />
      </div>
      <MysqlDownload result={cell.output} />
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

<MarkdownCell source={LIVE} notebook="ads" />
<StreamDashboard cellId={cell.cell.id} {workspace} strategy={cell.strategy} blacklistThreshold={threshold} />

<MarkdownCell source={SQL} notebook="ads" />
<div class="with-side">
  <div class="stack sql">
    <StrategyPicker {workspace} module="ads" bind:value={cell.strategy} />
    <AnalysisSql {cell} />
  </div>
</div>

<style>
  .choices {
    display: flex;
    flex-wrap: wrap;
    align-items: start;
    gap: 0.75rem;
  }
  .choices > :global(div) {
    flex: 1 1 20rem;
  }
  form {
    width: 10.5rem;
  }
  .sql :global(:is(.cm-editor, pre)) {
    max-height: 24rem;
  }
</style>
