<!-- A parameter that is one of a list. A value written by hand is kept, whether the list has it or not. -->
<script lang="ts">
  import type { FormProps } from '../../../state/analysis-view';
  import { fieldText } from '../../../state/parameters';
  import { clipped } from '../../../widgets/series';
  import { choose } from './choose';

  interface Props extends FormProps {
    key: string;
    /** What it means to leave it out. */
    unset: string;
    /** An empty one places the choice to leave it out, which is otherwise the first. */
    options: readonly string[];
    nameOf?: (option: string) => string;
  }

  let { cell, invalid, errorId, key, unset, options, nameOf = String }: Props = $props();

  const id = $props.id();
  const value = $derived(fieldText(cell.param, key));
</script>

<div class="inline-field">
  <label for={id}>{cell.view.fieldLabels[key]}</label>
  <select
    {id}
    {value}
    aria-invalid={invalid.includes(key)}
    aria-describedby={invalid.includes(key) ? errorId : undefined}
    onchange={(event) => choose(cell, key, event.currentTarget.value)}
  >
    {#each new Set([...(options.includes('') ? [] : ['']), ...options, value]) as option (option)}
      <option value={option}>{option ? clipped(nameOf(option), 80) : unset}</option>
    {/each}
  </select>
</div>
