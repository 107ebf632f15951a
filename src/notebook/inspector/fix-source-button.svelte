<script lang="ts">
  import { t } from '#messages';
  import type { Advice } from '../../engine';
  import type { RunSubject } from '../state/run-subject';
  import { once } from '../widgets/once';
  import { fixComparison } from './fix-source';

  let { advice, subject, open }: { advice: Advice; subject: RunSubject; open: (source: string) => void } =
    $props();

  const comparison = $derived(fixComparison(advice, subject));
</script>

{#if comparison}
  {@const { source, fixes } = comparison}
  <div>
    <button onclick={once(() => open(source))}>
      {fixes.length > 0 ? t('Try the fix') : t('Compare with your own fix')}
    </button>
    <span class="note">{fixes.join(' · ')}</span>
  </div>
{/if}

<style>
  div {
    display: flex;
    flex-wrap: wrap;
    align-items: baseline;
    gap: 0.25rem 0.6rem;
  }
</style>
