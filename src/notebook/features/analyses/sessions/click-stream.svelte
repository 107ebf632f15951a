<script lang="ts">
  import type { Shufflebook } from '../../../../host/api';
  import { countOf, formatCount, formatDuration } from '../../../common/format';
  import { toProblem } from '../../../common/problem';
  import DataTable from '../../../widgets/data-table.svelte';
  import Modal from '../../../widgets/modal.svelte';
  import Notice from '../../../widgets/notice.svelte';
  import { readClickStream } from './read-click-stream';

  interface Props {
    engine: Promise<Shufflebook>;
    taskId: number;
    sessionId: string;
    onclose: () => void;
  }

  let { engine, taskId, sessionId, onclose }: Props = $props();

  const reading = $derived.by(async () => {
    const [run, session] = [taskId, sessionId];
    return readClickStream(await engine, run, session);
  });
</script>

{#snippet action(kind: string)}
  <span class="swatch {kind.toLowerCase()}"></span>
  {kind}
{/snippet}

<Modal title="Session {sessionId}" width="46rem" {onclose}>
  {#await reading}
    <progress aria-label="Reading the session"></progress>
  {:then { userId, durationMs, steps, count, table }}
    <p class="note">
      {userId ? `User ${userId}` : 'An unknown user'} · {countOf(count, 'action')} in {formatDuration(
        durationMs,
      )}
      {#if count > steps.length}· The first {formatCount(steps.length)} are shown, and the table
        <code>{table}</code> has them all.{/if}
    </p>
    <DataTable
      label="Click stream"
      columns={[{ name: 'Time' }, { name: 'Action' }, { name: 'Page' }, { name: 'Details', look: 'prose' }]}
      rows={steps.map((step) => [step.time, step.kind, step.page, step.detail])}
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
