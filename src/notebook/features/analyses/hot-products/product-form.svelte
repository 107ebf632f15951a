<script lang="ts">
  import { t } from '#messages';
  import type { FormProps } from '../../../state/analysis-view';
  import { fieldText, withField } from '../../../state/parameters';
  import FilterForm from '../shared/filter-form.svelte';

  let { cell, invalid, errorId }: FormProps = $props();

  const name = $props.id();
  const daily = $derived(fieldText(cell.param, 'perDay') === 'true');
</script>

<div role="radiogroup" aria-label={t('Rank')}>
  <h2>{t('Rank')}</h2>
  {#each [false, true] as perDay (perDay)}
    <label>
      <input
        type="radio"
        {name}
        checked={daily === perDay}
        onchange={() => (cell.param = withField(cell.param, 'perDay', perDay))}
      />
      {perDay ? t('Each day') : t('The whole range')}
    </label>
  {/each}
</div>
<FilterForm {cell} {invalid} {errorId} />

<style>
  div,
  label {
    display: flex;
    align-items: center;
    gap: 0.9rem;
    font-size: 0.8125rem;
  }
  label {
    gap: 0.35rem;
  }
  input {
    margin: 0;
  }
  h2 {
    font-size: 0.9375rem;
  }
</style>
