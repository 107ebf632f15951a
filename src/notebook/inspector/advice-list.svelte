<script lang="ts">
  import { advise, type RunRecords } from '../../engine';
  import type { RunSubject } from '../state/run-subject';
  import { once } from '../widgets/once';
  import { providedCompareOpener } from './context';
  import { fixSource, hasFix } from './fix-source';

  let { records, subject }: { records: RunRecords; subject?: RunSubject } = $props();

  const FIRST_SHOWN = 2;
  const open = providedCompareOpener();
  let expanded = $state(false);
  const all = $derived(advise(records));
</script>

{#if all.length > 0}
  <div class="advice" role="group" aria-label="Advice">
    {#each expanded ? all : all.slice(0, FIRST_SHOWN) as advice, i (i)}
      <article aria-label={advice.title}>
        <strong>{advice.title}</strong>
        <p>{advice.evidence}</p>
        <p>{advice.remedy}</p>
        {#if open && subject}
          <button onclick={once(() => open(fixSource(advice, subject)))}>
            {hasFix(advice, subject) ? 'Try the fix' : 'Compare with your own fix'}
          </button>
        {/if}
      </article>
    {/each}
    {#if all.length > FIRST_SHOWN}
      <button class="quiet" aria-expanded={expanded} onclick={() => (expanded = !expanded)}>
        {expanded ? 'Show fewer' : `Show ${all.length - FIRST_SHOWN} more`}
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
  button {
    justify-self: start;
    min-height: 1.75rem;
  }
</style>
