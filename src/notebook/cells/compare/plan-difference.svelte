<script lang="ts">
  import { t } from '#messages';
  import type { VariantResult } from '../../../host/api';
  import type { RunRecords } from '../../state/run-log';
  import { planDiff, SIGNS } from './plan-diff';
  import PlanDiffLines from './plan-diff-lines.svelte';
  import { variantColor } from './variant-color';

  let { variants, records }: { variants: readonly VariantResult[]; records: readonly RunRecords[] } =
    $props();

  const chosen = $state({ left: 0, right: 1 });
  const lines = $derived(planDiff(records[chosen.left]?.queries ?? [], records[chosen.right]?.queries ?? []));
</script>

<div class="stack">
  <div class="choice">
    {#each ['left', 'right'] as const as side (side)}
      <label class="field">
        <span>
          <span class="swatch" style:background={variantColor(chosen[side])}></span>
          {t('Only in ({sign})', { sign: SIGNS[side] })}
        </span>
        <select bind:value={chosen[side]}>
          {#each variants as { name }, index (name)}<option value={index}>{name}</option>{/each}
        </select>
      </label>
    {/each}
  </div>
  <PlanDiffLines {lines} variants={chosen} />
</div>

<style>
  .choice {
    display: grid;
    grid-template-columns: repeat(2, minmax(0, 16rem));
    gap: 1rem;
  }
</style>
