<script lang="ts">
  import { t } from '#messages';
  import { LOCALE } from '../common/language';
  import type { KnobValue } from '../document/knob';
  import type { InputCellState } from '../state/static-cells.svelte';
  import KnobForm from './knob-form.svelte';

  let { cell, readonly, onchange }: { cell: InputCellState; readonly: boolean; onchange: () => void } =
    $props();

  const field = $props.id();
  const { knob } = $derived(cell);

  function turn(value: KnobValue): void {
    cell.change({ value });
    onchange();
  }
</script>

<section id={cell.cell.id} class="stack" aria-label={t('Input cell {id}', { id: cell.cell.id })}>
  <div class="knob">
    <label for={field}>{knob.label}</label>
    {#if knob.type === 'slider'}
      <!-- Dependants go stale while the slider is dragged, and run when it is released. -->
      <input
        id={field}
        type="range"
        min={knob.min}
        max={knob.max}
        step={knob.step}
        value={knob.value}
        oninput={({ currentTarget }) => cell.change({ value: currentTarget.valueAsNumber })}
        onchange={() => onchange()}
      />
      <span class="value">{knob.value.toLocaleString(LOCALE, { maximumFractionDigits: 10 })}</span>
    {:else if knob.type === 'select'}
      {@const { options } = knob}
      <select
        id={field}
        value={knob.value}
        onchange={({ currentTarget }) => turn(options[currentTarget.selectedIndex])}
      >
        {#each options as option, i (i)}<option value={option}>{option}</option>{/each}
      </select>
    {:else if knob.type === 'text'}
      <input
        id={field}
        type="text"
        autocapitalize="off"
        spellcheck="false"
        value={knob.value}
        oninput={({ currentTarget }) => cell.change({ value: currentTarget.value })}
        onchange={() => onchange()}
      />
    {:else}
      <input
        id={field}
        type="checkbox"
        role="switch"
        checked={knob.value}
        onchange={({ currentTarget }) => turn(currentTarget.checked)}
      />
    {/if}
    <code class="note editing">
      {[knob.variable && `\${${knob.variable}}`, knob.setting].filter(Boolean).join(', ')}
    </code>
  </div>
  {#if cell.editing && !readonly}<KnobForm {cell} {onchange} />{/if}
</section>

<style>
  section {
    max-width: 42rem;
  }
  .knob {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: 0.25rem 0.75rem;
    min-height: 2rem;
  }
  label,
  .value {
    font-size: 0.9375rem;
    font-weight: 500;
  }
  .value {
    min-width: 4ch;
  }
  [type='range'] {
    width: min(var(--slider-width, 14rem), 45vw);
    height: 1.5rem;
  }
  [type='checkbox'] {
    width: 1.15rem;
    height: 1.15rem;
  }
  [type='text'] {
    width: 12rem;
  }
  select {
    width: auto;
    max-width: 100%;
  }
  code {
    overflow-wrap: anywhere;
  }
</style>
