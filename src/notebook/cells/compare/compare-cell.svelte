<script lang="ts">
  import type { Snippet } from 'svelte';
  import { t } from '#messages';
  import { showsResults } from '../../../compare/source';
  import { wordField } from '../../common/engine-text';
  import type { CompareCellState } from '../../state/compare-cell-state.svelte';
  import Notice from '../../widgets/notice.svelte';
  import { codeOf, columnsOf } from './columns';
  import ComparisonDetails from './comparison-details.svelte';
  import GoalList from './goal-list.svelte';
  import ReplayBar from './replay-bar.svelte';
  import { Replay } from './replay.svelte';
  import VariantBars from './variant-bars.svelte';
  import VariantColumns from './variant-columns.svelte';
  import VariantPreviews from './variant-previews.svelte';
  import VerdictLine from './verdict-line.svelte';
  import WholeSource from './whole-source.svelte';

  interface Props {
    cell: CompareCellState;
    presenting: boolean;
    /** The notebook's Run and Stop. */
    controls: Snippet;
  }

  let { cell, presenting, controls }: Props = $props();

  const { running } = $derived(cell.run);
  const comparison = $derived(cell.problem ? undefined : cell.output?.comparison);
  const progress = $derived(running ? cell.progress : undefined);
  const code = $derived(codeOf(cell.source));
  const columns = $derived(columnsOf(code, comparison?.variants ?? [], progress, progress && cell.live));
  const length = $derived(Math.max(0, ...columns.map(({ measures }) => measures.runMs)));
  const ranTasks = $derived(columns.some(({ records }) => records.tasks.length > 0));
  const showResults = $derived(showsResults(cell.source));
  /** Where the point is a plan or some rows, times would only distract. */
  const timed = $derived(!showResults || (ranTasks && columns.length > 1));
  const stale = $derived(running || Boolean(cell.staleness));
  const replay = new Replay(() => length);

  $effect(() => {
    if (!running) return () => replay.stop();
  });
</script>

<div class="comparison" role="group" aria-label={t('Comparison results')}>
  <div class="top">
    <div class="verdict" class:timed={timed && columns.length > 1}>
      {#if running}
        <p class="step">{progress ? wordField(progress, 'label') : t('Waiting to run')}…</p>
        <progress aria-label={t('Comparison')} value={progress?.share ?? 0}></progress>
      {:else if cell.problem}
        <Notice tone="error"><p>{cell.problem.message}</p></Notice>
      {:else if !comparison}
        <p class="step">{t('Not run yet.')}</p>
      {:else if timed}
        <div class:stale><VerdictLine variants={comparison.variants} {columns} /></div>
      {/if}
    </div>
    <div class="run">{@render controls()}</div>
  </div>
  {#if comparison?.passed !== undefined}
    <div class:stale>
      <GoalList variants={comparison.variants} {...cell.judgement ?? { solved: comparison.passed }} />
    </div>
  {/if}
  {#if timed && ranTasks && columns.length > 1}
    <!-- Columns that do not stand in one row cannot be compared at a glance. -->
    <div class="overview" class:wrapped={columns.length > 4 && !presenting} class:stale={stale && !running}>
      <VariantBars
        rows={columns.map(({ name, result, outdated }) => ({ name, ms: outdated ? undefined : result?.ms }))}
      />
    </div>
  {/if}
  <VariantColumns {cell} {columns} {length} until={replay.position} {timed} {presenting} />
  {#if ranTasks}<ReplayBar {replay} {length} disabled={running} />{/if}
  {#if showResults && comparison}<div class:stale>
      <VariantPreviews variants={comparison.variants} />
    </div>{/if}
  <div class="folded">
    <WholeSource {cell} needed={code.variants.length === 0 && !code.expands} />
    <ComparisonDetails {columns} {showResults} />
  </div>
</div>

<style>
  .comparison {
    display: flex;
    flex: 1;
    flex-direction: column;
    gap: 0.5rem;
    container-type: inline-size;
  }
  .top {
    display: flex;
    flex-wrap: wrap;
    align-items: start;
    gap: 0.4rem 1.5rem;
  }
  .verdict {
    flex: 1 1 24rem;
    min-width: 0;
  }
  .timed {
    min-height: calc(var(--verdict-size, 1.5rem) * 1.25 + var(--reason-size, 0.9375rem) * 1.5);
  }
  .step {
    color: var(--muted);
    font: var(--verdict-size, clamp(1.2rem, 3vw, 1.5rem)) / 1.25 var(--serif);
  }
  progress {
    display: block;
    margin-top: 0.4rem;
  }
  .run :global(.controls) {
    flex-direction: row-reverse;
  }
  .overview:not(.wrapped) {
    display: none;
  }
  @container (max-width: 34rem) {
    .overview.overview {
      display: block;
    }
    .run :global(.controls) {
      flex-direction: row;
    }
  }
  .folded {
    display: flex;
    flex-wrap: wrap;
    gap: 0.4rem 1.5rem;
  }
  .folded :global(> details[open]) {
    width: 100%;
  }
</style>
