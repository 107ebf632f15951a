<script lang="ts">
  import { t } from '#messages';
  import { joinSentences, valueText } from '../../../common/format';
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
    ...(unit === 'user' ? [{ name: t('User'), key: 'unit_id' }] : []),
    { name: t('Session'), key: 'session_id' },
    ...(breakdown ? [{ name: breakdown, key: 'segment' }] : []),
    { name: t('Began'), key: 'start_time' },
    { name: t('Last step'), key: 'last_time' },
  ]);
  const latestFirst = $derived(
    rows
      .toSorted((a, b) => valueText(b.last_time).localeCompare(valueText(a.last_time)))
      .map((row) => columns.map(({ key }) => (key === 'segment' ? segmentLabel(row[key]) : row[key]))),
  );
  const note = $derived(
    joinSentences([
      pending > 0
        ? t(
            '{unit, select, user {{count, plural, one {# user} other {# users}}} other {{count, plural, one {# session} other {# sessions}}}}, of whom {pending, number} may yet convert.',
            { unit, count, pending },
          )
        : t(
            '{unit, select, user {{count, plural, one {# user} other {# users}}} other {{count, plural, one {# session} other {# sessions}}}}.',
            { unit, count },
          ),
      rows.length < count &&
        (breakdown
          ? t('The latest of each segment are listed, {listed, number} in all.', { listed: rows.length })
          : t('The latest of them are listed, {listed, number} in all.', { listed: rows.length })),
      readable
        ? t('Click a session for its click stream.')
        : t('The log has changed since, so run the funnel again for click streams.'),
    ]),
  );
</script>

{#snippet session(id: string)}
  <button
    class="quiet"
    aria-label={t('Click stream of session {id}', { id })}
    onclick={() => (sessionId = id)}
  >
    {id}
  </button>
{/snippet}

<Modal {title} width="52rem" {onclose}>
  {#if count === 0}
    <p class="note">{t('Nobody dropped out here.')}</p>
  {:else}
    <p class="note">{note}</p>
    <DataTable
      label={unit === 'user' ? t('Users who dropped out') : t('Sessions who dropped out')}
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
