<script lang="ts">
  import { t } from '#messages';
  import { Settings } from '../../engine';
  import type { InputCellState } from '../state/static-cells.svelte';
  import Notice from '../widgets/notice.svelte';
  import { FormDraft } from './form-draft.svelte';
  import { knobChanges, knobFields } from './knob-fields';

  let { cell, onchange }: { cell: InputCellState; onchange: () => void } = $props();

  const settings = $props.id();
  const form = new FormDraft(
    () => cell,
    () => knobFields(cell.knob),
    (typed, start) => cell.change(knobChanges(typed, start)),
  );
  const { fields, problem } = $derived(form);
</script>

<form
  class="card editing"
  aria-label={t('Edit the input')}
  onchange={() => form.finish() && onchange()}
  onsubmit={(event) => event.preventDefault()}
>
  <label class="field">
    {t('Kind')}
    <select bind:value={() => fields.type, (value) => form.set('type', value)}>
      <option value="slider">{t('Slider')}</option>
      <option value="select">{t('Select')}</option>
      <option value="toggle">{t('Toggle')}</option>
      <option value="text">{t('Text')}</option>
    </select>
  </label>
  <label class="field">
    {t('Label')} <input type="text" bind:value={() => fields.label, (value) => form.set('label', value)} />
  </label>
  <label class="field">
    {t('Variable')}
    <input
      type="text"
      autocapitalize="off"
      bind:value={() => fields.variable, (value) => form.set('variable', value)}
    />
  </label>
  {#if fields.type === 'slider'}
    <label class="field">
      {t('From')}
      <input type="number" step="any" bind:value={() => fields.min, (value) => form.set('min', value)} />
    </label>
    <label class="field">
      {t('To')}
      <input type="number" step="any" bind:value={() => fields.max, (value) => form.set('max', value)} />
    </label>
    <label class="field">
      {t('Step')}
      <input type="number" step="any" bind:value={() => fields.step, (value) => form.set('step', value)} />
    </label>
  {:else if fields.type === 'select'}
    <label class="field wide">
      {t('Options, with commas between')}
      <input type="text" bind:value={() => fields.choices, (value) => form.set('choices', value)} />
    </label>
  {/if}
  <label class="field wide">
    {t('Setting, for the cells below')}
    <input
      type="text"
      list={settings}
      placeholder={t('None')}
      autocapitalize="off"
      bind:value={() => fields.setting, (value) => form.set('setting', value)}
    />
  </label>
  <label class="field wide">
    {t('Folded under')}
    <input
      type="text"
      placeholder={t('Not folded')}
      bind:value={() => fields.group, (value) => form.set('group', value)}
    />
  </label>
  <datalist id={settings}>
    {#each new Settings().list() as { key } (key)}<option value={key}></option>{/each}
  </datalist>
  {#if problem}<div class="wide"><Notice tone="error"><p>{problem}</p></Notice></div>{/if}
</form>

<style>
  form {
    display: grid;
    grid-template-columns: repeat(3, minmax(0, 1fr));
    gap: 0.6rem 0.75rem;
  }
  .wide {
    grid-column: 1 / -1;
  }
</style>
