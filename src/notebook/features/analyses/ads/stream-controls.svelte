<script lang="ts">
  import { t } from '#messages';
  import type { StreamStatus } from '../../../../host/api';
  import RunOnSpark from '../../../cells/export/run-on-spark.svelte';
  import { wordField } from '../../../common/engine-text';
  import type { Workspace } from '../../../state/workspace.svelte';
  import Modal from '../../../widgets/modal.svelte';
  import { once } from '../../../widgets/once';
  import type { LiveStream } from './live-stream.svelte';

  interface Props {
    workspace: Workspace;
    stream: LiveStream;
    status: StreamStatus;
    strategy: string;
  }

  let { workspace, stream, status, strategy }: Props = $props();

  const LABELS: Record<StreamStatus['state'], string> = {
    running: t('Running'),
    paused: t('Paused'),
    stopped: t('Stopped'),
    finished: t('Finished'),
    failed: t('Failed'),
    interrupted: t('Interrupted when its tab closed'),
    elsewhere: t('Open in another tab'),
  };

  let confirming = $state(false);

  const running = $derived(status.state === 'running');
  const locked = $derived(stream.busy || status.state === 'elsewhere');

  const request = $derived({
    module: 'ads',
    param: { blacklistThreshold: status.blacklistThreshold },
    strategy: status.strategy,
    stream: { idTypes: status.idTypes, timeZone: status.timeZone },
  } as const);

  function reset(): void {
    confirming = false;
    void stream.send({ action: 'reset' });
  }
</script>

<div class="bar">
  <div class="what">
    <p role="status"><span class="light {status.state}"></span> {LABELS[status.state]}</p>
    <p class="note">
      {t('{source}. Bans at {threshold, plural, one {# click} other {# clicks}}; {strategy} strategy.', {
        source: wordField(status.source, 'description'),
        threshold: status.blacklistThreshold,
        strategy: status.strategy,
      })}
    </p>
  </div>
  {#if status.state !== 'finished'}
    <button
      class="action"
      class:primary={!running}
      disabled={locked}
      onclick={once(() => stream.send(running ? { action: 'pause' } : { action: 'start', strategy }))}
    >
      {running ? t('Pause') : t('Start')}
    </button>
    <button
      class="action"
      disabled={locked || !(running || status.state === 'paused')}
      onclick={once(() => stream.send({ action: 'stop' }))}
    >
      {t('Stop')}
    </button>
  {/if}
  <RunOnSpark subject={{ workspace, request }} />
  <button class="quiet" disabled={locked} onclick={() => (confirming = true)}>{t('Reset')}</button>
</div>

{#if confirming}
  <Modal title={t('Reset the stream?')} width="26rem" onclose={() => (confirming = false)}>
    <div class="stack">
      <p>{t('Its counts, its blacklist and its place in the source are deleted. Other tables stay.')}</p>
      <button class="primary" onclick={once(reset)}>{t('Delete and begin again')}</button>
    </div>
  </Modal>
{/if}

<style>
  .bar {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: 0.5rem;
  }
  .what {
    flex: 1 1 16rem;
    overflow-wrap: anywhere;
  }
  [role='status'] {
    font-size: 0.9375rem;
    font-weight: 600;
  }
  .bar > button:not(.quiet) {
    min-width: 4.5rem;
  }
  .light {
    display: inline-block;
    width: 0.55rem;
    height: 0.55rem;
    margin-right: 0.2rem;
    border-radius: 50%;
    background: var(--line-strong);
  }
  .running {
    background: var(--accent);
  }
  .paused {
    background: var(--orders);
  }
  .failed {
    background: var(--danger);
  }
</style>
