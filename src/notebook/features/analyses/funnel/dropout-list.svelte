<script lang="ts">
  import { countOf, formatCount, sentenceCase, valueText } from '../../../common/format';
  import type { ResultsProps } from '../../../state/analysis-view';
  import { fieldText } from '../../../state/parameters';
  import DataTable from '../../../widgets/data-table.svelte';
  import Modal from '../../../widgets/modal.svelte';
  import ClickStream from '../shared/click-stream.svelte';
  import { hasLogOf } from '../shared/names';
  import type { Row } from '../shared/rows';
  import { segmentLabel } from '../shared/segments';
  import { unitOfFunnel } from './steps';

  interface Props extends ResultsProps {
    title: string;
    /** Of funnel_dropout, which has only the latest. */
    rows: readonly Row[];
    /** How many dropped out in all, and how many of them are still inside their window. */
    count: number;
    pending: number;
    onclose: () => void;
  }

  let { workspace, result, title, rows, count, pending, onclose }: Props = $props();

  let sessionId = $state<string>();

  const unit = $derived(unitOfFunnel(result.param));
  const breakdown = $derived(fieldText(result.param, 'breakdown'));
  const readable = $derived(hasLogOf(workspace, result));
  const columns = $derived([
    ...(unit === 'user' ? [{ name: 'User', key: 'unit_id' }] : []),
    { name: 'Session', key: 'session_id' },
    ...(breakdown ? [{ name: breakdown, key: 'segment' }] : []),
    { name: 'Began', key: 'start_time' },
    { name: 'Last step', key: 'last_time' },
  ]);
  const latestFirst = $derived(
    rows
      .toSorted((a, b) => valueText(b.last_time).localeCompare(valueText(a.last_time)))
      .map((row) => columns.map(({ key }) => (key === 'segment' ? segmentLabel(row[key]) : row[key]))),
  );
</script>

{#snippet session(id: string)}
  <button class="quiet" aria-label="Click stream of session {id}" onclick={() => (sessionId = id)}>
    {id}
  </button>
{/snippet}

<Modal {title} width="52rem" {onclose}>
  {#if count === 0}
    <p class="note">Nobody dropped out here.</p>
  {:else}
    <p class="note">
      {countOf(count, unit)}{pending > 0 ? `, of whom ${formatCount(pending)} may yet convert` : ''}.
      {#if rows.length < count}The latest of {breakdown ? 'each segment' : 'them'} are listed, {formatCount(
          rows.length,
        )} in all.{/if}
      {readable
        ? 'Click a session for its click stream.'
        : 'The log has changed since, so run the funnel again for click streams.'}
    </p>
    <DataTable
      label="{sentenceCase(unit)}s who dropped out"
      {columns}
      rows={latestFirst}
      custom={readable
        ? { column: columns.findIndex(({ key }) => key === 'session_id'), cell: session }
        : undefined}
    />
  {/if}
</Modal>
{#if sessionId !== undefined}<ClickStream
    {workspace}
    {sessionId}
    onclose={() => (sessionId = undefined)}
  />{/if}

<style>
  p {
    margin-bottom: 0.75rem;
  }
  button {
    margin: -0.3rem -0.45rem;
  }
</style>
