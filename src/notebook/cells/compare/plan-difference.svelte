<script lang="ts">
  import type { VariantResult } from '../../../host/api';
  import type { RunRecords } from '../../state/run-log';
  import { planDiff } from './plan-diff';
  import { variantColor } from './variant-color';

  let { variants, records }: { variants: readonly VariantResult[]; records: readonly RunRecords[] } =
    $props();

  const SIGNS = { left: '−', right: '+', both: ' ' };
  const chosen = $state({ left: 0, right: 1 });
  const lines = $derived(planDiff(records[chosen.left]?.queries ?? [], records[chosen.right]?.queries ?? []));
</script>

<div class="stack">
  <div class="choice">
    {#each ['left', 'right'] as const as side (side)}
      <label class="field">
        <span>
          <span class="swatch" style:background={variantColor(chosen[side])}></span>
          Only in ({SIGNS[side]})
        </span>
        <select bind:value={chosen[side]}>
          {#each variants as { name }, index (name)}<option value={index}>{name}</option>{/each}
        </select>
      </label>
    {/each}
  </div>
  {#if lines.every(({ side }) => side === 'both')}<p class="note">
      The two plans have the same operators.
    </p>{/if}
  <!-- svelte-ignore a11y_no_noninteractive_tabindex -->
  <div class="listing" role="group" aria-label="Plan difference" tabindex="0">
    {#each lines as { side, text }, i (i)}
      {@const line = `${SIGNS[side]} ${text}`}
      <code style:--color={side === 'both' ? 'transparent' : variantColor(chosen[side])}>{line}</code>
    {/each}
  </div>
</div>

<style>
  .choice {
    display: grid;
    grid-template-columns: repeat(2, minmax(0, 16rem));
    gap: 1rem;
  }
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
