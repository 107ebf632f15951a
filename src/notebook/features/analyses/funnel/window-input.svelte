<script lang="ts">
  import { t } from '#messages';
  import type { FormProps } from '../../../state/analysis-view';
  import { fieldText } from '../../../state/parameters';
  import { runOnEnter, setParameter } from '../shared/choose';
  import { DEFAULT_WINDOW, TIME_UNITS, UNIT_NAMES, unitName, unitOf, type TimeUnit } from './window';

  let { cell, invalid, errorId }: FormProps = $props();

  // What was typed stays for as long as the parameter is the one that it made: "60 minutes" must not become "1 hour".
  let draft = $state.raw<{ given: string; amount: string; unit: TimeUnit }>();

  const given = $derived(fieldText(cell.param, 'window'));
  const { amount, unit } = $derived.by(() => {
    if (draft?.given === given) return draft;
    const seconds = Number(given || DEFAULT_WINDOW);
    const unit = unitOf(seconds);
    return { amount: Number.isNaN(seconds) ? given : String(seconds / TIME_UNITS[unit]), unit };
  });

  /** What is not a number goes to the analysis as typed, which says what is wrong. */
  function set(amount: string, unit: TimeUnit): void {
    const seconds = Math.round(Number(amount.trim() || 1) * TIME_UNITS[unit]);
    setParameter(cell, 'window', Number.isFinite(seconds) ? seconds : amount);
    draft = { given, amount, unit };
  }
</script>

<div class="inline-field">
  <label class="inline-field">
    {cell.view.fieldLabels.window}
    <input
      type="text"
      inputmode="decimal"
      autocomplete="off"
      placeholder="1"
      value={amount}
      aria-invalid={invalid.includes('window')}
      aria-describedby={invalid.includes('window') ? errorId : undefined}
      oninput={(event) => set(event.currentTarget.value, unit)}
      onkeydown={(event) => runOnEnter(cell, event)}
    />
  </label>
  <select
    aria-label={t('Unit of the window')}
    value={unit}
    onchange={(event) => {
      set(amount, event.currentTarget.value as TimeUnit);
      void cell.execute();
    }}
  >
    {#each UNIT_NAMES as name (name)}
      <option value={name}>{unitName(name, Number(amount || 1))}</option>
    {/each}
  </select>
</div>

<style>
  input {
    width: 3.5rem;
    margin-right: -0.25rem;
  }
</style>
