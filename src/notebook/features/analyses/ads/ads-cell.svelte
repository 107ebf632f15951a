<script lang="ts">
  import { t } from '#messages';
  import AnalysisFrame from '../../../cells/analysis-frame.svelte';
  import AnalysisSql from '../../../cells/analysis-sql.svelte';
  import { getCellMode } from '../../../cells/cell-mode';
  import RunOnSpark from '../../../cells/export/run-on-spark.svelte';
  import MarkdownCell from '../../../cells/markdown-cell.svelte';
  import RunControls from '../../../cells/run-controls.svelte';
  import StrategyPicker from '../../../cells/strategy-picker.svelte';
  import type { AnalysisCellState } from '../../../state/analysis-cell-state';
  import type { DataLoader } from '../../../state/data-loader.svelte';
  import { inFormWords } from '../../../state/parameters';
  import Notice from '../../../widgets/notice.svelte';
  import StreamDashboard from './stream-dashboard.svelte';

  let { cell, loader }: { cell: AnalysisCellState; loader: DataLoader } = $props();

  const PLACEHOLDERS = {
    running: t('Counting the ad events…'),
    ready: t('Press Run to count the ad events.'),
    noLog: t('There is no ad log yet. Drop one on the page, generate demo data, or start the stream below.'),
  };
  const LIVE = `## ${t('The same analysis, live')}\n\n${t("A stream cuts its events into **micro-batches**, and runs the same SQL on each. A batch's counts and its place in the source are stored together, so reload whenever you like: nothing is lost, and nothing counts twice. A new stream takes the threshold above, and each start takes the strategy.")}`;
  const SQL = `## ${t('The SQL behind both')}\n\n${t('The stored log runs as one batch on an empty state. The stream puts its stored bans and clicks in place of `earlier_bans` and `earlier_clicks`.')}`;

  const mode = getCellMode();
  const { workspace } = $derived(cell);
  const threshold = $derived(
    cell.param.blacklistThreshold === undefined ? undefined : Number(cell.param.blacklistThreshold),
  );

  function setThreshold(value: number | null | undefined): void {
    cell.param = typeof value === 'number' ? { blacklistThreshold: value } : {};
  }

  function submit(event: SubmitEvent): void {
    event.preventDefault();
    void cell.execute();
  }
</script>

<AnalysisFrame {cell} {loader} label={t('Ad analysis')} log="ad_log" placeholders={PLACEHOLDERS}>
  {#snippet controls()}
    <div class="choices">
      <form onsubmit={submit}>
        <label class="field" title={t('blacklistThreshold: clicks by one user on one ad in one day')}>
          {t('Clicks that bring a ban')}
          <input type="number" min="1" placeholder="100" bind:value={() => threshold, setThreshold} />
        </label>
      </form>
      <StrategyPicker {workspace} module="ads" bind:value={cell.strategy} />
    </div>
    {#if cell.problem}<Notice tone="error">
        <p>{inFormWords(cell.problem, cell.view.fieldLabels).message}</p>
      </Notice>{/if}
    <RunControls {cell}><RunOnSpark subject={cell} /></RunControls>
  {/snippet}
</AnalysisFrame>

<MarkdownCell source={LIVE} notebook="ads" />
<StreamDashboard {workspace} strategy={cell.strategy} blacklistThreshold={threshold} />

{#if mode() !== 'read'}
  <MarkdownCell source={SQL} notebook="ads" />
  <div class="with-side">
    <div class="stack sql">
      <StrategyPicker {workspace} module="ads" bind:value={cell.strategy} />
      <AnalysisSql {cell} />
    </div>
  </div>
{/if}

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
