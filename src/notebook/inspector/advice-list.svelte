<script lang="ts">
  import { t } from '#messages';
  import { advise, type RunRecords } from '../../engine';
  import { wordField } from '../common/engine-text';
  import type { RunSubject } from '../state/run-subject';
  import Lazy from '../widgets/lazy.svelte';
  import { providedCompareOpener } from './context';

  let { records, subject }: { records: RunRecords; subject?: RunSubject } = $props();

  const FIRST_SHOWN = 2;
  const open = providedCompareOpener();
  const fixButton = (): Promise<typeof import('./fix-source-button.svelte')> =>
    import('./fix-source-button.svelte');
  let expanded = $state(false);
  const all = $derived(advise(records));
</script>

{#if all.length > 0}
  <div class="advice" role="group" aria-label={t('Advice')}>
    {#each expanded ? all : all.slice(0, FIRST_SHOWN) as advice, i (i)}
      {@const title = wordField(advice, 'title')}
      <article aria-label={title}>
        <strong>{title}</strong>
        <p>{wordField(advice, 'evidence')}</p>
        <p>{wordField(advice, 'remedy')}</p>
        {#if open && subject}
          <Lazy load={fixButton} props={{ advice, subject, open }} />
        {/if}
      </article>
    {/each}
    {#if all.length > FIRST_SHOWN}
      <button class="quiet" aria-expanded={expanded} onclick={() => (expanded = !expanded)}>
        {expanded ? t('Show fewer') : t('Show {count} more', { count: all.length - FIRST_SHOWN })}
      </button>
    {/if}
  </div>
{/if}

<style>
  .advice,
  article {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 0.35rem;
  }
  article {
    padding: 0.6rem 0.75rem;
    border-radius: var(--radius);
    background: var(--warning-wash);
    font-size: 0.8125rem;
    overflow-wrap: anywhere;
  }
  strong {
    color: var(--warning);
  }
  .advice :global(button) {
    justify-self: start;
    min-height: 1.75rem;
  }
</style>
