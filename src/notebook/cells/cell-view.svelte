<script lang="ts">
  import { setContext, tick, untrack } from 'svelte';
  import type { Shufflebook } from '../../host/api';
  import { freeName } from '../document/new-cells';
  import { provideCompareOpener } from '../inspector/context';
  import { isRunnable, type CellState } from '../state/cell-state';
  import type { OpenNotebook } from '../state/open-notebook.svelte';
  import { engineContext } from '../widgets/engine-context';
  import { provideVocabulary } from '../widgets/vocabulary';
  import AnalysisCell from './analysis-cell.svelte';
  import CellActions from './cell-actions.svelte';
  import ChartCell from './chart-cell.svelte';
  import CodeCell from './code-cell.svelte';
  import ComparisonCell from './comparison-cell.svelte';
  import InputCell from './input-cell.svelte';
  import ProseCell from './prose-cell.svelte';
  import QuestionCell from './question-cell.svelte';
  import { relationsAbove } from './relations';

  let { notebook, cell, readonly }: { notebook: OpenNotebook; cell: CellState; readonly: boolean } = $props();

  provideVocabulary(() => ({
    tables: relationsAbove(notebook, cell),
    variables: isRunnable(cell) ? [...cell.environment.variables.keys()] : [],
  }));

  /** A download runs the cell's query again, so it must see what the cell sees. */
  function forDownloads(engine: Shufflebook): Shufflebook {
    return {
      ...engine,
      async exportRows(source, format, options) {
        if (isRunnable(cell)) await cell.environment.enter(engine, options?.signal);
        return notebook.session.in(engine).exportRows(source, format, options);
      },
    };
  }

  const downloads = untrack(() => notebook.workspace.engine).then(forDownloads);
  // The page says so once if the engine does not start.
  downloads.catch(() => undefined);
  for (const [key, value] of engineContext(downloads)) setContext(key, value);

  provideCompareOpener(async (source) => {
    const id = freeName('fix', notebook.ids);
    const added = notebook.insert({ kind: 'compare', id, source }, cell);
    if (isRunnable(added)) void added.execute();
    await tick();
    document.getElementById(id)?.scrollIntoView({ behavior: 'smooth' });
  });
</script>

<div class="cell" class:readonly data-cell={notebook.cells.indexOf(cell)}>
  {#if cell.kind === 'markdown'}
    <ProseCell {cell} notebook={notebook.name} {readonly} />
  {:else if cell.kind === 'input'}
    <InputCell {cell} {readonly} onchange={() => notebook.changed(cell)} />
  {:else if cell.kind === 'question'}
    <QuestionCell {cell} {readonly} />
  {:else if cell.kind === 'chart'}
    <ChartCell {cell} relations={relationsAbove(notebook, cell)} {readonly} />
  {:else if cell.kind === 'compare'}
    <ComparisonCell {cell} presenting={readonly} />
  {:else if cell.kind === 'task'}
    <AnalysisCell {cell} loader={notebook.loader} />
  {:else}
    <CodeCell {cell} />
  {/if}
  {#if !readonly}<CellActions {notebook} {cell} />{/if}
</div>

<style>
  .cell {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    align-content: start;
    gap: 1.25rem;
  }
  .cell:is(:hover, :focus-within) {
    --actions-opacity: 1;
    --actions-events: auto;
  }
  .readonly :global(.editing) {
    display: none;
  }
</style>
