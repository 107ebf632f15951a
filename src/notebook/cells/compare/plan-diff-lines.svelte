<script lang="ts">
  import { t } from '#messages';
  import { SIGNS, type DiffLine } from './plan-diff';
  import { variantColor } from './variant-color';

  /** `variants` has the variant whose colour each side takes. */
  let {
    lines,
    variants = { left: 0, right: 1 },
  }: { lines: readonly DiffLine[]; variants?: { left: number; right: number } } = $props();
</script>

{#if lines.every(({ side }) => side === 'both')}<p class="note">
    {t('The two plans have the same operators.')}
  </p>{/if}
<!-- svelte-ignore a11y_no_noninteractive_tabindex -->
<div class="listing" role="group" aria-label={t('Plan difference')} tabindex="0">
  {#each lines as { side, text }, i (i)}
    {@const line = `${SIGNS[side]} ${text}`}
    <code style:--color={side === 'both' ? 'transparent' : variantColor(variants[side])}>{line}</code>
  {/each}
</div>

<style>
  .listing {
    display: grid;
    max-height: 28rem;
    padding: 0.5rem 0;
    overflow: auto;
  }
  code {
    padding: 0.1rem 0.5rem;
    border-left: 3px solid var(--color);
    background: color-mix(in srgb, var(--color) 18%, transparent);
    white-space: pre;
  }
</style>
