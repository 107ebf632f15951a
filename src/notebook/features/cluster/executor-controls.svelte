<script lang="ts">
  import { t } from '#messages';
  import { MAX_EXECUTORS } from '../../../engine';
  import type { Shufflebook } from '../../../host/api';
  import { statusText } from '../../inspector/run-words';
  import { Executors } from '../../state/executors.svelte';
  import { once } from '../../widgets/once';

  let { engine }: { engine: Shufflebook } = $props();

  const id = $props.id();
  const executors = $derived(new Executors(engine));

  $effect(() => executors.watch());
</script>

<span role="status">
  <button class="quiet toggle" popovertarget={id}>
    {t('{count, plural, one {# executor} other {# executors}} in this tab', { count: executors.live.length })}
  </button>
</span>

<div {id} class="panel" popover="auto" role="group" aria-label={t('Executors')}>
  <div class="row">
    <strong>{t('Pool size')}</strong>
    <button
      class="quiet"
      aria-label={t('Remove an executor')}
      disabled={executors.wanted <= 1}
      onclick={() => executors.resize(-1)}
    >
      −
    </button>
    <span>{executors.wanted}</span>
    <button
      class="quiet"
      aria-label={t('Add an executor')}
      disabled={executors.wanted >= MAX_EXECUTORS}
      onclick={() => executors.resize(1)}
    >
      +
    </button>
  </div>
  {#each executors.live as { executorId, status } (executorId)}
    <div class="row">
      <span>{t('Executor {executorId}', { executorId })} <span class="note">{statusText(status)}</span></span>
      <button
        class="quiet"
        aria-label={t('Kill executor {executorId}', { executorId })}
        onclick={once(() => executors.kill(executorId))}
      >
        {t('Kill')}
      </button>
    </div>
  {/each}
  {#if executors.problem}<p role="alert">{executors.problem}</p>{/if}
  <p class="note">
    {t('Safe while a job runs: a killed executor is replaced, and its lost work is done again.')}
  </p>
</div>

<style>
  button.toggle:not(:hover) {
    color: inherit;
  }
  button.toggle {
    font-size: inherit;
    font-weight: inherit;
  }
  .panel {
    inset: 3.2rem max(1rem, 50vw - 40rem) auto auto;
    width: min(17rem, 100vw - 2rem);
    max-height: 80vh;
    margin: 0;
    padding: 0.6rem 0.75rem;
    border: 1px solid var(--line-strong);
    border-radius: var(--radius);
    background: var(--surface);
    color: var(--text);
    box-shadow: var(--shadow);
  }
  .row {
    display: flex;
    align-items: center;
    gap: 0.25rem;
  }
  .row > :first-child {
    flex: 1;
  }
  p {
    margin-top: 0.4rem;
  }
  [role='alert'] {
    color: var(--danger);
  }
</style>
