<script lang="ts">
  import { t } from '#messages';
  import type { FormProps } from '../../../state/analysis-view';
  import type { Workspace } from '../../../state/workspace.svelte';
  import type { LogColumn } from './log-column';
  import { filledColumns, logColumns } from './log-values';
  import { offered } from './offered.svelte';
  import ParameterSelect from './parameter-select.svelte';

  let props: FormProps = $props();

  /** These would give a segment for nearly every action or user. */
  const UNIQUE = ['seq', 'action_time', 'session_id', 'user_id'];
  const UNIQUE_TO_USER = ['user_id', 'username', 'name'];

  function namesOf(columns: readonly LogColumn[], leftOut: readonly string[]): string[] {
    return columns
      .filter(({ name, type }) => !leftOut.includes(name) && !/^(array|map|struct)/.test(type))
      .map(({ name }) => name);
  }

  async function read(workspace: Workspace): Promise<string[]> {
    const taken = logColumns(workspace).map(({ name }) => name.toLowerCase());
    const [log, users] = await Promise.all([filledColumns(workspace), filledColumns(workspace, 'user_info')]);
    return [
      ...namesOf(log, UNIQUE),
      ...namesOf(users, UNIQUE_TO_USER).map((name) => (taken.includes(name) ? `user_info.${name}` : name)),
    ];
  }

  const columns = offered(() => props.cell, read);
</script>

<ParameterSelect {...props} key="breakdown" unset={t('Nothing')} options={columns.current ?? []} />
