<script lang="ts">
  import type { GeneratorSettings, TableSummary } from '../../../host/api';
  import { formatCount } from '../../common/format';
  import { INPUT_TABLES } from '../../state/input-tables';
  import Modal from '../../widgets/modal.svelte';
  import Notice from '../../widgets/notice.svelte';
  import { once } from '../../widgets/once';

  interface Props {
    last: GeneratorSettings;
    tables: readonly TableSummary[];
    ongenerate: (settings: GeneratorSettings) => void;
    onclose: () => void;
  }

  let { last, tables, ongenerate, onclose }: Props = $props();

  const SIZES = [10_000, 50_000, 100_000, 200_000, 1_000_000, 2_000_000, 5_000_000];
  const WEEKS = [4, 8, 13];
  let { actions, weeks, seed, skew = 0 } = $derived(last);
  const own = $derived(
    tables.filter((table) => INPUT_TABLES.has(table.name) && table.origin !== 'generated'),
  );

  function generate({ target }: SubmitEvent): void {
    ongenerate({ actions, weeks, seed, skew });
    // Unlike removing the dialog, this gives the focus back to its opener.
    (target as HTMLFormElement).closest('dialog')?.close();
  }
</script>

<Modal title="Generate demo data" width="26rem" {onclose}>
  <form class="stack" onsubmit={once(generate)}>
    <p class="note">
      A shop's clicks, users, products and cities, made on the executors. The same settings always give the
      same data.
    </p>
    <label class="field">
      Shop
      <select bind:value={weeks}>
        {#each WEEKS as count (count)}
          <option value={count}>{count} weeks, with prices, names and returning users</option>
        {/each}
        <option value={undefined}>One week, in the course's columns</option>
      </select>
    </label>
    <div class="fields">
      <label class="field">
        Actions
        <select bind:value={actions}>
          {#each SIZES as size (size)}<option value={size}>{formatCount(size)}</option>{/each}
        </select>
      </label>
      <label class="field">
        Seed <input type="number" required min="0" max="2147483647" bind:value={seed} />
      </label>
    </div>
    <label class="field">
      Skew: {Math.round(skew * 100)}% of actions go to hot users, products and cities, and a bot
      <input type="range" min="0" max="0.9" step="0.05" bind:value={skew} />
    </label>
    {#if own.length > 0}
      <Notice tone="warning">
        <p>
          This replaces your own {own.map((table) => table.name).join(', ')} in this browser. Your files are not
          touched.
        </p>
        <label><input type="checkbox" required /> Replace my tables</label>
      </Notice>
    {/if}
    <div><button class="primary">Generate</button></div>
  </form>
</Modal>

<style>
  .fields {
    display: grid;
    grid-template-columns: 1fr 1fr;
    gap: 0.75rem;
  }
</style>
