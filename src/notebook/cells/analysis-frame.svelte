<!-- What every analysis's cell has: a card of controls, the result or why there is none, and how it ran. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import { t } from '#messages';
  import { wordList } from '../common/engine-text';
  import RunInspector from '../inspector/run-inspector.svelte';
  import type { AnalysisCellState } from '../state/analysis-cell-state';
  import type { DataLoader } from '../state/data-loader.svelte';
  import Disclosure from '../widgets/disclosure.svelte';
  import Warnings from '../widgets/warnings.svelte';
  import AnalysisResults from './analysis-results.svelte';
  import { getCellMode } from './cell-mode';
  import CellPart from './cell-part.svelte';

  interface Props {
    cell: AnalysisCellState;
    loader: DataLoader;
    label: string;
    /** The input table that the analysis reads. */
    log: string;
    /** Shown in place of a result: while it runs, before it has run, and while there is no log. */
    placeholders: Record<'running' | 'ready' | 'noLog', string>;
    controls: Snippet;
    /** More on how it ran, such as its SQL. */
    method?: Snippet;
  }

  let { cell, loader, label, log, placeholders, controls, method }: Props = $props();

  const { workspace } = $derived(cell);
  const mode = getCellMode();
  const { hideCode, hideOutput } = $derived(cell.cell);
  const showsMethod = $derived(mode() !== 'read' && !(hideCode && mode() === 'present'));
  const showsStages = $derived(cell.view.showsStages && showsMethod);
  const loading = $derived(loader.run.running);
  const placeholder = $derived.by(() => {
    if (workspace.state.kind === 'failed') return t('The analysis cannot run without the engine.');
    if (workspace.state.kind === 'starting') return t('Starting the cluster…');
    if (loading) return `${loader.activity}…`;
    if (cell.run.running) return placeholders.running;
    return workspace.has(log) ? placeholders.ready : placeholders.noLog;
  });
</script>

{#snippet inspector()}
  {#if loading && !cell.run.running}
    <RunInspector run={loader.run} title={t('Loading the data')} />
  {:else}
    <RunInspector run={cell.run} subject={cell.subject} />
  {/if}
{/snippet}

<section id={cell.cell.id} class:with-side={showsStages} aria-label={label} aria-busy={cell.run.running}>
  <div class="stack">
    <CellPart hidden={hideCode && !cell.problem} summary={t('The form')}>
      <div class="card stack" class:slim={!cell.view.showsStages}>{@render controls()}</div>
    </CellPart>
    {#if cell.output}
      {@const result = cell.output}
      <CellPart hidden={hideOutput} summary={t('The hidden results')}>
        <Warnings warnings={wordList(result, 'warnings')} />
        <div class:stale={cell.staleness || cell.run.running || loading}>
          <AnalysisResults {result} {workspace} {cell} />
        </div>
      </CellPart>
      {#if showsStages}{@render method?.()}{/if}
    {:else}
      <p class="empty">{placeholder}</p>
    {/if}
    {#if showsMethod && !showsStages}
      <Disclosure summary={t('How it ran')}>
        <div class="with-side">
          <div class="stack">{@render method?.()}</div>
          <div>{@render inspector()}</div>
        </div>
      </Disclosure>
    {/if}
  </div>
  {#if showsStages}<div class="side">{@render inspector()}</div>{/if}
</section>

<style>
  .slim {
    gap: 0.5rem 1.5rem;
    padding-block: 0.5rem;
  }
</style>
