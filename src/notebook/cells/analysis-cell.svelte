<script lang="ts">
  import { t } from '#messages';
  import { withEntry } from '../common/with-entry';
  import type { AnalysisCellState } from '../state/analysis-cell-state';
  import type { DataLoader } from '../state/data-loader.svelte';
  import { ACTIONS } from '../state/input-tables';
  import { inFormWords } from '../state/parameters';
  import { provideChoices } from '../widgets/choice.svelte';
  import Lazy from '../widgets/lazy.svelte';
  import Modal from '../widgets/modal.svelte';
  import Notice from '../widgets/notice.svelte';
  import AnalysisFrame from './analysis-frame.svelte';
  import AnalysisSql from './analysis-sql.svelte';
  import { getCellMode } from './cell-mode';
  import RunOnSpark from './export/run-on-spark.svelte';
  import RunControls from './run-controls.svelte';
  import StrategyPicker from './strategy-picker.svelte';

  let { cell, loader }: { cell: AnalysisCellState; loader: DataLoader } = $props();

  const PLACEHOLDERS = {
    running: t('Analysing the log…'),
    ready: t('Press Run to analyse the log.'),
    noLog: t('There are no actions to analyse yet. Drop a click log on the page, or generate demo data.'),
  };

  provideChoices({
    get: (key) => cell.cell.choices?.[key],
    set: (key, value) => (cell.cell = { ...cell.cell, choices: withEntry(cell.cell.choices, key, value) }),
  });

  const mode = getCellMode();
  const showsStages = $derived(cell.view.showsStages && mode() !== 'read');
  let reading = $state(false);

  const { workspace } = $derived(cell);
  const view = $derived(cell.view);
  const errorId = $derived(`${cell.cell.id}-error`);
  const error = $derived(cell.problem && inFormWords(cell.problem, view.fieldLabels));

  // The charts' code loads while the page waits for the figures. `Lazy` reports a failure.
  $effect(() => {
    if (cell.run.running) view.results().catch(() => undefined);
  });
</script>

{#snippet strategy()}
  <StrategyPicker {workspace} module={cell.cell.module} bind:value={cell.strategy} />
{/snippet}

{#if view.cell.kind === 'own'}
  <Lazy load={view.cell.view} props={{ cell, loader }} />
{:else}
  {@const { form } = view.cell}
  <AnalysisFrame {cell} {loader} label={view.title} log={ACTIONS} placeholders={PLACEHOLDERS}>
    {#snippet controls()}
      <div class="stack" class:row={!view.showsStages}>
        <div class="stack">
          <Lazy load={form} props={{ cell, invalid: error?.keys ?? [], errorId }} />
          {#if showsStages}{@render strategy()}{/if}
          {#if error}<Notice tone="error"><p id={errorId}>{error.message}</p></Notice>{/if}
        </div>
        <RunControls {cell}>
          {#if Object.keys(cell.param).length > 0}
            <button class="quiet" onclick={() => (cell.param = {})}>
              {view.showsStages ? t('Clear filters') : t('Clear all')}
            </button>
          {/if}
          {#if showsStages}
            <button class="quiet" onclick={() => (reading = true)}>{t('Read the SQL')}</button>
            <RunOnSpark subject={cell} />
          {/if}
        </RunControls>
      </div>
    {/snippet}
    {#snippet method()}
      {#if !view.showsStages}
        {@render strategy()}
        <div><RunOnSpark subject={cell} /></div>
      {/if}
      <div class="sql">
        <h3>{t('The SQL behind it')}</h3>
        <p class="note">
          {t('All that Run executes, with the form as it is and the {strategy} strategy.', {
            strategy: cell.strategy,
          })}
        </p>
        <AnalysisSql {cell} />
      </div>
    {/snippet}
  </AnalysisFrame>
{/if}

{#if reading}
  <Modal title={t('The SQL of this analysis')} width="60rem" onclose={() => (reading = false)}>
    <div class="stack">
      <p class="note">{t('The Spark SQL that Run executes with the filters as they are now.')}</p>
      <AnalysisSql {cell} />
    </div>
  </Modal>
{/if}

<style>
  @media (min-width: 1040px) {
    .row {
      grid-template-columns: minmax(0, 1fr) 22rem;
      align-items: end;
      column-gap: 2.25rem;
    }
    .row > :global(:last-child) {
      flex-direction: row-reverse;
      text-align: end;
    }
    .row > :global(:last-child > [role='status']) {
      order: 1;
    }
  }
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
