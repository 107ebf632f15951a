<!-- The actions of any one session of the stored log, whatever the filters. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import { rich, t } from '#messages';
  import { formatDuration, formatMoney } from '../../../common/format';
  import { toProblem } from '../../../common/problem';
  import type { Workspace } from '../../../state/workspace.svelte';
  import DataTable from '../../../widgets/data-table.svelte';
  import Modal from '../../../widgets/modal.svelte';
  import Notice from '../../../widgets/notice.svelte';
  import type { TableColumn } from '../../../widgets/table-column';
  import type { ClickStep } from './click-steps';
  import { readClickStream } from './read-click-stream';
  import Rich from '../../../widgets/rich.svelte';

  interface Props {
    workspace: Workspace;
    sessionId: string;
    /** For a log that has been replaced since: the run of the session analysis that kept the session's actions. */
    taskId?: number;
    onclose: () => void;
  }

  interface Column extends TableColumn {
    readonly text: (step: ClickStep) => string;
    /** An optional column is shown if this holds for some step. */
    readonly tells?: (step: ClickStep) => boolean;
  }

  let { workspace, sessionId, taskId, onclose }: Props = $props();

  const COLUMNS: readonly Column[] = [
    { name: t('Time'), text: ({ time }) => time },
    { name: t('Action'), text: ({ event }) => event },
    { name: t('Page'), text: ({ page }) => page, tells: ({ page, event }) => page !== event },
    { name: t('Details'), look: 'prose', text: ({ detail }) => detail },
    { name: t('Price'), look: 'id', text: priceText, tells: ({ price }) => price !== undefined },
  ];

  const reading = $derived.by(() => {
    const [session, task] = [sessionId, taskId];
    return untrack(() => readClickStream(workspace, session, task));
  });

  function priceText({ price, quantity = 1 }: ClickStep): string {
    if (price === undefined) return '';
    return `${quantity === 1 ? '' : `${quantity} × `}${formatMoney(price)}`;
  }
</script>

<Modal title={t('Session {id}', { id: sessionId })} width="52rem" {onclose}>
  {#await reading}
    <progress aria-label={t('Reading the session')}></progress>
  {:then { userId, durationMs, steps, count, table }}
    {@const columns = COLUMNS.filter(({ tells }) => !tells || steps.some(tells))}
    {@const kinds = new Map(steps.map(({ event, kind }) => [event, kind.toLowerCase()]))}
    {#snippet action(event: string)}
      <span class="swatch {kinds.get(event)}"></span>
      {event}
    {/snippet}
    <p class="note">
      {userId ? t('User {id}', { id: userId }) : t('An unknown user')} ·
      {t('{count, plural, one {# action} other {# actions}} in {duration}', {
        count,
        duration: formatDuration(durationMs),
      })}
      {#if count > steps.length}· <Rich
          text={rich(
            'The first {shown, number} are shown, and the table <code>{table}</code> has them all.',
            { shown: steps.length, table },
          )}
        />{/if}
    </p>
    <DataTable
      label={t('Click stream')}
      {columns}
      rows={steps.map((step) => columns.map(({ text }) => text(step)))}
      pageSize={100}
      custom={{ column: 1, cell: action }}
    />
  {:catch failure}
    <Notice tone="error"><p>{toProblem(failure).message}</p></Notice>
  {/await}
</Modal>

<style>
  p {
    margin-bottom: 0.75rem;
  }
  .swatch {
    background: var(--line-strong);
  }
  .search {
    background: var(--muted);
  }
  .click {
    background: var(--accent);
  }
  .order {
    background: var(--orders);
  }
  .payment {
    background: var(--payments);
  }
</style>
