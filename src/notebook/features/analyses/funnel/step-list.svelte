<script lang="ts">
  import { tick } from 'svelte';
  import { t } from '#messages';
  import { valueText } from '../../../common/format';
  import type { AnalysisCellState } from '../../../state/analysis-cell-state';
  import { once } from '../../../widgets/once';
  import { clipped } from '../../../widgets/series';
  import { choose, setParameter } from '../shared/choose';
  import { logEvents, logPages } from '../shared/log-values';
  import { offered } from '../shared/offered.svelte';
  import StepEditor from './step-editor.svelte';
  import { defaultSteps, moved, stepLabel, stepsJson, stepsOf, type Step } from './steps';
  import { stepTotals } from './totals';

  let { cell }: { cell: AnalysisCellState } = $props();

  let edited = $state<number>();
  let adder: HTMLSelectElement;

  const log = offered(
    () => cell,
    async (workspace) => {
      const found = await Promise.all([logEvents(workspace), logPages(workspace)]);
      const [events, pages] = found.map((values) => values.map(({ value }) => value));
      return { events, pages };
    },
  );
  const groups = $derived.by(() => {
    const { events = [], pages = [] } = log.current ?? {};
    // A log without pages has its events in their place.
    const own = pages.every((page) => events.includes(page)) ? [] : pages;
    return Object.entries({
      [t('Events')]: events.map((event) => ({ event })),
      [t('Pages')]: own.map((page) => ({ page })),
    });
  });
  const given = $derived(stepsOf(cell.param.steps));
  /** The names of the steps that the analysis chose for the result on show, if it did. */
  const chosen = $derived.by(() => {
    const { output } = cell;
    if (!output || stepsOf(output.param.steps).length > 0) return [];
    return stepTotals(output.tables.funnel).map(({ label }) => label);
  });
  const steps = $derived(given.length > 0 || !log.current ? given : defaultSteps(chosen, log.current.events));

  function run(next: readonly Step[]): void {
    choose(cell, 'steps', stepsJson(next));
  }

  function add(): void {
    run([...steps, ...stepsOf(JSON.parse(adder.value))]);
    adder.value = '';
  }

  const remove = once(async (index: number) => {
    edited = undefined;
    run(steps.toSpliced(index, 1));
    await tick();
    adder.focus();
  });
</script>

{#snippet options(current?: Step)}
  {@const text = valueText(current)}
  {#if current && !groups.some(([, choices]) => choices.some((step) => valueText(step) === text))}
    <option value={text}>{clipped(stepLabel(current), 80)}</option>
  {/if}
  {#each groups.filter(([, choices]) => choices.length > 0) as [label, choices] (label)}
    <optgroup {label}>
      {#each choices as step, i (i)}<option value={valueText(step)}>
          {clipped(stepLabel(step), 80)}
        </option>{/each}
    </optgroup>
  {/each}
{/snippet}

<ol aria-label={t('Steps')}>
  {#each steps as step, i (i)}
    <li class="step" class:edited={edited === i}>
      <span class="note" aria-hidden="true">{i + 1}</span>
      <select
        aria-label={t('Step {step}', { step: i + 1 })}
        title={stepLabel(step)}
        value={valueText(step)}
        onchange={(event) => run(steps.toSpliced(i, 1, ...stepsOf(JSON.parse(event.currentTarget.value))))}
      >
        {@render options(step)}
      </select>
      <button
        class="quiet action"
        aria-label={t('Edit step {step}', { step: i + 1 })}
        title={t('Add a page or a condition, or move it')}
        aria-expanded={edited === i}
        onclick={() => (edited = edited === i ? undefined : i)}
      >
        {t('Edit')}
      </button>
      <button
        class="quiet action"
        aria-label={t('Remove step {step}', { step: i + 1 })}
        onclick={() => remove(i)}
      >
        ×
      </button>
    </li>
  {/each}
  <li class="action">
    <select bind:this={adder} aria-label={t('Add a step')} disabled={!log.current} onchange={add}>
      <option value="">{t('Add a step')}</option>
      {@render options()}
    </select>
  </li>
  {#if given.length === 0 && steps.length > 0}<li class="note">{t('Suggested from your log')}</li>{/if}
</ol>
{#if edited !== undefined && edited < steps.length}
  {@const index = edited}
  <StepEditor
    {cell}
    step={steps[index]}
    {index}
    count={steps.length}
    onchange={(step) => setParameter(cell, 'steps', stepsJson(steps.with(index, step)))}
    onmove={(to) => {
      run(moved(steps, index, to));
      edited = to;
    }}
  />
{/if}

<style>
  ol {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: 0.4rem;
    margin: 0;
    padding: 0;
    list-style: none;
  }
  select {
    width: 7rem;
    max-width: 14rem;
    text-overflow: ellipsis;
  }
  @supports (field-sizing: content) {
    select {
      width: auto;
      field-sizing: content;
    }
  }
  .step {
    display: flex;
    align-items: center;
    padding-left: 0.6rem;
    border-radius: 6px;
    background: var(--wash);
  }
  .edited {
    box-shadow: 0 0 0 1px var(--accent);
  }
  .step select {
    border-color: transparent;
    background: var(--wash);
    font-weight: 600;
  }
  option {
    font-weight: 400;
  }
</style>
