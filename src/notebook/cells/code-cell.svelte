<script lang="ts">
  import { rich, t } from '#messages';
  import { CELL_KINDS } from '../document/new-cells';
  import { looksLikePython } from '../document/python-names';
  import RunInspector from '../inspector/run-inspector.svelte';
  import type { ProgramCellState } from '../state/program-cell-state.svelte';
  import type { PythonCellState } from '../state/python-cell-state.svelte';
  import type { RunSubject } from '../state/run-subject';
  import type { SqlCellState } from '../state/sql-cell-state';
  import CodeText from '../widgets/code-text.svelte';
  import Notice from '../widgets/notice.svelte';
  import { once } from '../widgets/once';
  import { getCellMode } from './cell-mode';
  import CellPart from './cell-part.svelte';
  import ProgramOutput from './program-output.svelte';
  import RunControls from './run-controls.svelte';
  import SqlResult from './sql-result.svelte';
  import Rich from '../widgets/rich.svelte';

  let {
    cell,
    onchart,
    onpython,
  }: {
    cell: SqlCellState | PythonCellState | ProgramCellState;
    onchart?: () => void;
    onpython?: () => void;
  } = $props();

  const mode = getCellMode();

  let unfolded = $state(false);
  const hideCode = $derived(cell.cell.hideCode || mode() === 'read');
  const shown = $derived(unfolded || !hideCode);
  const { id } = $derived(cell.cell);
  const language = $derived(CELL_KINDS[cell.kind]);
  const { shipped } = $derived(cell.environment);
  const subject = $derived<RunSubject | undefined>(
    cell.output && !cell.failure
      ? { kind: cell.kind, source: cell.kind === 'sql' ? cell.ranText : cell.output.source }
      : undefined,
  );
</script>

{#snippet editor()}
  <CodeText
    label={t('{language} of {id}', { language, id })}
    language={cell.kind}
    text={cell.source}
    errorAt={cell.errorAt}
    onEdit={(text) => cell.edit(text)}
    onRun={() => cell.execute()}
  />
  <RunControls {cell}>
    {#if shipped !== undefined && cell.edited}
      <button class="quiet editing" onclick={() => cell.edit(shipped)}>{t('Restore the example')}</button>
    {/if}
    {#if cell.kind !== 'js' && cell.cell.name}
      <span class="note">
        <Rich text={rich('Later cells read this as <code>{name}</code>', { name: cell.cell.name })} />
      </span>
    {/if}
  </RunControls>
{/snippet}

{#snippet result()}
  {#if cell.kind !== 'sql'}<CellPart hidden={cell.cell.hideOutput} summary={t('The hidden output')}>
      <ProgramOutput {cell} />
    </CellPart>{/if}
  {#if cell.problem}
    <Notice tone="error">
      {#if cell.cell.fails}<p><strong>{t('This cell is meant to fail.')}</strong></p>{/if}
      {#if cell.kind === 'python' && cell.problem.message.includes('\n')}
        <pre class="traceback">{cell.problem.message}</pre>
      {:else}
        <p>{cell.problem.message}</p>
      {/if}
      {#if onpython && cell.kind !== 'python' && looksLikePython(cell.source)}
        <p>
          {t('This looks like Python.')}
          <button onclick={once(onpython)}>{t('Run it as a Python cell')}</button>
        </p>
      {/if}
    </Notice>
  {:else if cell.kind !== 'js' && cell.output?.result}
    {@const { result } = cell.output}
    <CellPart hidden={cell.cell.hideOutput} summary={t('The hidden result')}>
      <div class="stack" class:stale={cell.staleness || cell.run.running}>
        {#key result}<SqlResult {cell} {result} {onchart} />{/key}
      </div>
    </CellPart>
  {/if}
{/snippet}

<section
  {id}
  class:with-side={shown}
  aria-label={t('{language} cell {id}', { language, id })}
  aria-busy={cell.run.running}
>
  <div class="stack">
    {#if hideCode}
      {@render result()}
      {#if !unfolded && (cell.run.running || cell.staleness || cell.failure || !cell.output)}
        <RunControls {cell} />
      {/if}
      <CellPart hidden summary={t('The {language}', { language })} bind:open={unfolded}>
        {@render editor()}
      </CellPart>
    {:else}
      {@render editor()}
      {@render result()}
    {/if}
  </div>
  {#if shown}<div class="side"><RunInspector run={cell.run} {subject} /></div>{/if}
</section>

<style>
  .traceback {
    margin: 0;
    font: 0.8125rem / 1.5 var(--mono);
    white-space: pre-wrap;
    overflow-wrap: anywhere;
  }
</style>
