<script lang="ts">
  import { untrack } from 'svelte';
  import { t } from '#messages';
  import type { StreamSource } from '../../../../host/api';
  import type { Workspace } from '../../../state/workspace.svelte';
  import Notice from '../../../widgets/notice.svelte';
  import AdCharts from './ad-charts.svelte';
  import { LiveStream } from './live-stream.svelte';
  import SourceForm from './source-form.svelte';
  import StreamControls from './stream-controls.svelte';
  import StreamHealth from './stream-health.svelte';
  import { choice } from '../../../widgets/choice.svelte';
  import { provideSubject } from '../../../widgets/download-subject';
  import { STREAM_DAY } from './figures';

  interface Props {
    workspace: Workspace;
    strategy: string;
    blacklistThreshold?: number;
  }

  let { workspace, strategy, blacklistThreshold }: Props = $props();

  const day = choice(STREAM_DAY);
  const stream = new LiveStream(
    untrack(() => workspace),
    day,
  );
  provideSubject(() => ({ name: t('Ad stream'), filters: [] }));
  const { status, tables } = $derived(stream);

  $effect(() => stream.follow());

  function create(source: StreamSource): void {
    void stream.send({ action: 'create', source, strategy, blacklistThreshold });
  }
</script>

<section class="with-side" aria-label={t('Live stream')}>
  <div class="stack">
    <div class="card stack">
      {#if status}
        <StreamControls {workspace} {stream} {status} {strategy} />
      {:else if stream.known}
        <SourceForm busy={stream.busy} onstart={create} />
      {:else}
        <p class="note">{t('Looking for a stored stream…')}</p>
      {/if}
      {#each new Set([stream.refusal, stream.readProblem]) as problem (problem)}
        {#if problem}<Notice tone="error"><p>{problem}</p></Notice>{/if}
      {/each}
      {#if status?.problem}
        <Notice tone={status.state === 'failed' ? 'error' : 'warning'}>
          <p>{status.problem}</p>
        </Notice>
      {/if}
    </div>
    {#if status && tables}
      <AdCharts {tables} days={tables.days} onlift={(userId) => stream.send({ action: 'lift', userId })} />
    {:else}
      <p class="empty">
        {status?.state === 'running'
          ? t('Waiting for the first batch…')
          : t('Press Start, and watch the bots get banned.')}
      </p>
    {/if}
  </div>
  <div>
    {#if status}<StreamHealth {status} />{/if}
  </div>
</section>
