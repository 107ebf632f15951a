<script lang="ts">
  import { t } from '#messages';
  import type { Cell } from '../../document/notebook-file';
  import type { Workspace } from '../../state/workspace.svelte';
  import type { ReportPart } from '../../document/report';
  import Part from './report-part.svelte';

  interface Props {
    parts: readonly ReportPart[];
    cells: readonly Cell[];
    workspace: Workspace;
    /** A line for each table that the results come from. */
    data: readonly string[];
    date: string;
  }

  let { parts, cells, workspace, data, date }: Props = $props();

  const lead = $derived(parts[0]?.cell.kind === 'markdown' ? 1 : 0);
</script>

{#each parts.slice(0, lead) as part (part)}<Part {part} {cells} {workspace} />{/each}
<dl class="report-facts note">
  <dt>{t('Made on')}</dt>
  <dd>{t('{date}, with Shufflebook', { date })}</dd>
  {#if data.length > 0}
    <dt>{t('From')}</dt>
    {#each data as line, i (i)}<dd>{line}</dd>{/each}
  {/if}
</dl>
{#each parts.slice(lead) as part (part)}<Part {part} {cells} {workspace} />{/each}
