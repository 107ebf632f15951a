<script lang="ts">
  import { MediaQuery } from 'svelte/reactivity';
  import { valueText } from '../../../common/format';
  import type { FormProps } from '../../../state/analysis-view';
  import { fieldText, withField } from '../../../state/parameters';
  import { FILTER_FIELDS, type ParameterField } from './filter-fields';

  interface Props extends FormProps {
    fields?: readonly ParameterField[];
    /** Whether it starts open where there is room. */
    unfolded?: boolean;
  }

  let { cell, invalid, errorId, fields = FILTER_FIELDS, unfolded = false }: Props = $props();

  const id = $props.id();
  const wide = new MediaQuery('min-width: 640px');
  let suggestions = $state<Record<string, { version: string; values: string[] }>>({});

  const { param } = $derived(cell);
  const set = $derived(fields.filter(({ key }) => fieldText(param, key)).length);
  let open = $derived(unfolded && wide.current);

  $effect(() => {
    if (fields.some(({ key }) => invalid.includes(key))) open = true;
  });

  async function suggest({ key, values }: ParameterField): Promise<void> {
    const version = cell.workspace.tables.find((table) => table.name === values?.table)?.version;
    if (!values || !version || suggestions[key]?.version === version) return;
    suggestions[key] = { version, values: [] };
    const { table, column } = values;
    const query = `SELECT ${column} FROM ${table} WHERE ${column} IS NOT NULL GROUP BY ${column} ORDER BY count(*) DESC, ${column} LIMIT 50`;
    // The field works without suggestions, so a failure here is not worth a message.
    const result = await (await cell.workspace.engine).sql(query).catch(() => undefined);
    suggestions[key] = { version, values: result?.rows.map(([value]) => valueText(value)) ?? [] };
  }

  /** A datalist completes the whole text, so each option repeats the values already typed. */
  function options(key: string): string[] {
    const typed = /^.*,\s*/.exec(fieldText(param, key))?.[0] ?? '';
    return (suggestions[key]?.values ?? []).map((value) => typed + value);
  }

  function submit(event: SubmitEvent): void {
    event.preventDefault();
    void cell.execute();
  }
</script>

<details bind:open>
  <summary>
    <h2>Filters</h2>
    <span>
      {set > 0 ? `${set} set` : 'All sessions'}{open ? '. Separate several values with commas.' : ''}
    </span>
  </summary>
  <form onsubmit={submit} novalidate>
    {#each fields as field (field.key)}
      {@const { key, label, input } = field}
      {#if input === 'switch'}
        <label class="switch">
          <input
            type="checkbox"
            checked={fieldText(param, key) === 'true'}
            onchange={(event) => (cell.param = withField(param, key, event.currentTarget.checked))}
          />
          {label}
        </label>
      {:else}
        <label class="field" title="Task parameter {key}">
          {label}
          <input
            type={input === 'date' ? 'date' : 'text'}
            inputmode={input === 'number' ? 'numeric' : undefined}
            list={field.values && `${id}-${key}`}
            class:unset={!fieldText(param, key)}
            autocomplete="off"
            placeholder={field.placeholder}
            value={fieldText(param, key)}
            aria-invalid={invalid.includes(key)}
            aria-describedby={invalid.includes(key) ? errorId : undefined}
            onfocus={() => suggest(field)}
            oninput={(event) => (cell.param = withField(param, key, event.currentTarget.value))}
          />
        </label>
        {#if field.values}
          <datalist id="{id}-{key}">
            {#each options(key) as value, i (i)}<option {value}></option>{/each}
          </datalist>
        {/if}
      {/if}
    {/each}
    <!-- Enter submits a form of several fields only if it has a submit button. -->
    <input type="submit" hidden />
  </form>
</details>

<style>
  h2 {
    display: inline;
    margin-right: 0.5rem;
    color: var(--text);
    font-size: 0.9375rem;
  }
  form {
    display: grid;
    grid-template-columns: repeat(auto-fill, minmax(7.75rem, 1fr));
    align-items: end;
    gap: 0.6rem;
    margin-top: 0.6rem;
  }
  .switch {
    display: flex;
    align-items: center;
    gap: 0.45rem;
    min-height: 2rem;
    font-size: 0.75rem;
    line-height: 1.25;
  }
  .unset {
    color: var(--muted);
  }
  .unset:focus {
    color: var(--text);
  }
</style>
