<script lang="ts">
  import { setContext, tick, untrack } from 'svelte';
  import { t } from '#messages';
  import type { Shufflebook } from '../../host/api';
  import { upstreamOf } from '../document/dependencies';
  import { titleOf } from '../document/title';
  import { freeName } from '../document/new-cells';
  import { givesTable } from '../document/notebook-file';
  import { provideCompareOpener } from '../inspector/context';
  import { isRunnable, type CellState } from '../state/cell-state';
  import type { OpenNotebook } from '../state/open-notebook.svelte';
  import { provideSubject } from '../widgets/download-subject';
  import { engineContext } from '../widgets/engine-context';
  import { provideVocabulary } from '../widgets/vocabulary';
  import AnalysisCell from './analysis-cell.svelte';
  import CellActions from './cell-actions.svelte';
  import { getCellMode } from './cell-mode';
  import CellPart from './cell-part.svelte';
  import ChartCell from './chart-cell.svelte';
  import CodeCell from './code-cell.svelte';
  import ComparisonCell from './comparison-cell.svelte';
  import DataCell from './data-cell.svelte';
  import InputCell from './input-cell.svelte';
  import ProseCell from './prose-cell.svelte';
  import QuestionCell from './question-cell.svelte';
  import { relationsAbove } from './relations';

  let { notebook, cell }: { notebook: OpenNotebook; cell: CellState } = $props();

  const mode = getCellMode();
  const readonly = $derived(mode() !== 'edit');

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

  provideSubject(() => {
    const cells = notebook.cells.map((state) => state.cell);
    const above = upstreamOf(cells, notebook.cells.indexOf(cell)).map((at) => notebook.cells[at]);
    const knobs = above.flatMap((state) => (state.kind === 'input' ? state.knob : []));
    return { name: titleOf(notebook.text), filters: knobs.map(({ label, value }) => `${label}: ${value}`) };
  });

  provideCompareOpener(async (source) => {
    const id = freeName('fix', notebook.ids);
    const added = notebook.insert({ kind: 'compare', id, source }, cell);
    if (isRunnable(added)) void added.execute();
    await tick();
    document.getElementById(id)?.scrollIntoView({ behavior: 'smooth' });
  });

  function runAsPython(): void {
    const python = cell.kind === 'sql' || cell.kind === 'js' ? notebook.asPython(cell) : cell;
    if (isRunnable(python)) void python.execute();
  }

  async function chart(): Promise<void> {
    if (!givesTable(cell)) return;
    const added = notebook.chart(
      cell,
      notebook.workspace.tables.map(({ name }) => name),
    );
    if (added.kind !== 'chart') return;
    await (added.automatic ? added.execute() : tick());
    document.getElementById(added.cell.id)?.scrollIntoView({ behavior: 'smooth' });
  }
</script>

<div class="cell" class:readonly data-cell={notebook.cells.indexOf(cell)}>
  {#if cell.kind === 'markdown'}
    <ProseCell {cell} {notebook} {readonly} />
  {:else if cell.kind === 'input'}
    <CellPart hidden={cell.cell.hideOutput && !cell.editing} summary={t('A hidden input')}>
      <InputCell {cell} {readonly} onchange={() => notebook.changed(cell)} />
    </CellPart>
  {:else if cell.kind === 'question'}
    <CellPart hidden={cell.cell.hideOutput && !cell.editing} summary={t('A hidden question')}>
      <QuestionCell {cell} {readonly} />
    </CellPart>
  {:else if cell.kind === 'chart'}
    <ChartCell
      {cell}
      relations={relationsAbove(notebook, cell).filter(({ internal }) => !internal)}
      {readonly}
    />
  {:else if cell.kind === 'data'}
    <DataCell {cell} {readonly} />
  {:else if cell.kind === 'compare'}
    <CellPart hidden={cell.cell.hideOutput} summary={t('A hidden comparison')}>
      <ComparisonCell {cell} presenting={readonly} />
    </CellPart>
  {:else if cell.kind === 'task'}
    <AnalysisCell {cell} loader={notebook.loader} />
  {:else}
    <CodeCell {cell} onchart={readonly ? undefined : chart} onpython={readonly ? undefined : runAsPython} />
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
