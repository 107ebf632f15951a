<!-- All that one step can say, and its place among the others. -->
<script lang="ts">
  import { t } from '#messages';
  import type { AnalysisCellState } from '../../../state/analysis-cell-state';
  import { fieldText, withField } from '../../../state/parameters';
  import { runOnEnter } from '../shared/choose';
  import ConditionBuilder from '../shared/condition-builder.svelte';
  import ValueInput from '../shared/value-input.svelte';
  import type { Step } from './steps';

  interface Props {
    cell: AnalysisCellState;
    step: Step;
    index: number;
    count: number;
    onchange: (step: Step) => void;
    onmove: (to: number) => void;
  }

  let { cell, step, index, count, onchange, onmove }: Props = $props();

  const FIELDS = [
    { key: 'event', label: t('Event'), column: 'event' },
    { key: 'page', label: t('Page'), column: 'page_id' },
  ];
</script>

<!-- svelte-ignore a11y_no_noninteractive_element_interactions (it hears Enter in its fields) -->
<div
  class="editor"
  role="group"
  aria-label={t('Details of step {step}', { step: index + 1 })}
  onkeydown={(event) => runOnEnter(cell, event)}
>
  <div class="toolbar">
    <b>{t('Step {step}', { step: index + 1 })}</b>
    {#each FIELDS as { key, label, column } (key)}
      <label class="inline-field">
        {label}
        <ValueInput
          workspace={cell.workspace}
          {column}
          placeholder={t('Any')}
          value={fieldText(step, key)}
          oninput={(event) => onchange(withField(step, key, event.currentTarget.value))}
        />
      </label>
    {/each}
    <span>
      <button class="quiet" aria-disabled={index === 0} onclick={() => index > 0 && onmove(index - 1)}>
        {t('Move earlier')}
      </button>
      <button
        class="quiet"
        aria-disabled={index === count - 1}
        onclick={() => index < count - 1 && onmove(index + 1)}
      >
        {t('Move later')}
      </button>
    </span>
  </div>
  <ConditionBuilder
    workspace={cell.workspace}
    label={t('Condition of step {step}', { step: index + 1 })}
    bind:value={
      () => fieldText(step, 'where'),
      (where) => where !== fieldText(step, 'where') && onchange(withField(step, 'where', where))
    }
  />
</div>

<style>
  .editor {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 0.4rem;
    padding: 0.5rem 0.75rem;
    border: 1px solid var(--line);
    border-radius: var(--radius);
    font-size: 0.8125rem;
  }
  label {
    flex: 1 1 9rem;
    max-width: 16rem;
  }
  /* A disabled button would lose the focus as its step reaches the end. */
  [aria-disabled='true'] {
    opacity: 0.45;
    cursor: default;
  }
</style>
