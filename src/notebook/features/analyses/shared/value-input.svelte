<!-- A text field that suggests a column's commonest values. They are read when it first has the focus. -->
<script lang="ts">
  import type { HTMLInputAttributes } from 'svelte/elements';
  import { t } from '#messages';
  import { ACTIONS } from '../../../state/input-tables';
  import type { Workspace } from '../../../state/workspace.svelte';
  import { commonValues, type ValueCount } from './log-values';
  import { namesOf } from './names';

  interface Props extends HTMLInputAttributes {
    workspace: Workspace;
    table?: string;
    column: string;
    value: string;
    /** Whether it holds several values, with commas between. */
    several?: boolean;
  }

  let { workspace, table = ACTIONS, column, value, several = false, ...attributes }: Props = $props();

  const id = $props.id();
  let found = $state.raw<{ column: string; values: ValueCount[]; names: ReadonlyMap<string, string> }>();

  // A datalist completes the whole text, so each option repeats the values already typed.
  const typed = $derived((several && /^.*,\s*/.exec(value)?.[0]) || '');
  const options = $derived(
    (found?.column === column ? found.values : []).filter((each) => !several || !each.value.includes(',')),
  );

  async function suggest(): Promise<void> {
    const asked = column;
    const values = await commonValues(workspace, asked, table);
    const kind = /^(?:click|order|pay)_(category|product)_ids?$/.exec(asked)?.[1];
    const ids = values.map((each) => each.value);
    const names = kind === 'category' || kind === 'product' ? await namesOf(workspace, kind, ids) : new Map();
    if (asked === column) found = { column, values, names };
  }
</script>

<input type="text" autocomplete="off" list={id} {value} onfocus={suggest} {...attributes} />
<datalist {id}>
  {#each options as option, i (i)}
    {@const rows =
      table === ACTIONS
        ? t('{count, plural, one {# action} other {# actions}}', { count: option.count })
        : t('{count, plural, one {# user} other {# users}}', { count: option.count })}
    {@const name = found?.names.get(option.value)}
    <option value={typed + option.value} label={name ? `${name} · ${rows}` : rows}></option>
  {/each}
</datalist>
