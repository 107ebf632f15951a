<script lang="ts">
  import { t } from '#messages';
  import type { VariantResult } from '../../../host/api';
  import { joinSentences } from '../../common/format';
  import type { Judgement } from '../../document/challenge';

  let { variants, solved, refusal }: Judgement & { variants: readonly VariantResult[] } = $props();

  const solution = $derived(
    variants.findLast(({ sameResult, goals }) => sameResult && goals.every(({ met }) => met)),
  );
  const variant = $derived((solved && solution) || variants[variants.length - 1]);
  const checks = $derived([
    { label: t('The same result'), met: variant.sameResult === true },
    ...variant.goals,
  ]);
</script>

<div class:solved role="group" aria-label={t('Goals')}>
  <p role="status">{solved ? t('Solved.') : refusal ? t('This does not count.') : t('Not solved yet.')}</p>
  {#if refusal}<span class="note">
      {joinSentences([refusal, t('Undo that, or press Reset at the top.')])}
    </span>{/if}
  <ul>
    {#each checks as { label, met }, i (i)}
      <li><b class:met>{met ? t('✓ Met') : t('✗ Not met')}</b> {label}</li>
    {/each}
  </ul>
</div>

<style>
  div {
    padding: 0.75rem 1rem;
    border-radius: var(--radius);
    background: var(--wash);
  }
  .solved {
    background: color-mix(in srgb, var(--accent) 9%, transparent);
  }
  p {
    font: 600 1.2rem var(--serif);
  }
  ul {
    margin: 0.35rem 0 0;
    padding: 0;
    font-size: 0.875rem;
    list-style: none;
  }
  li {
    display: grid;
    grid-template-columns: 5.5rem minmax(0, 1fr);
  }
  b {
    color: var(--danger);
  }
  .met {
    color: var(--accent-text);
  }
</style>
