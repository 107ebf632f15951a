<script lang="ts">
  import { t } from '#messages';
  import type { GeneratorSettings, TableSummary } from '../../../host/api';
  import { formatCount, formatItems } from '../../common/format';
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

<Modal title={t('Generate demo data')} width="26rem" {onclose}>
  <form class="stack" onsubmit={once(generate)}>
    <p class="note">
      {t(
        "A shop's clicks, users, products and cities, made on the executors. The same settings always give the same data.",
      )}
    </p>
    <label class="field">
      {t('Shop')}
      <select bind:value={weeks}>
        {#each WEEKS as count (count)}
          <option value={count}>
            {t('{count} weeks, with prices, names and returning users', { count })}
          </option>
        {/each}
        <option value={undefined}>{t("One week, in the course's columns")}</option>
      </select>
    </label>
    <div class="fields">
      <label class="field">
        {t('Actions')}
        <select bind:value={actions}>
          {#each SIZES as size (size)}<option value={size}>{formatCount(size)}</option>{/each}
        </select>
      </label>
      <label class="field">
        {t('Seed')} <input type="number" required min="0" max="2147483647" bind:value={seed} />
      </label>
    </div>
    <label class="field">
      {t('Skew: {skew, number, percent} of actions go to hot users, products and cities, and a bot', {
        skew,
      })}
      <input type="range" min="0" max="0.9" step="0.05" bind:value={skew} />
    </label>
    {#if own.length > 0}
      <Notice tone="warning">
        <p>
          {t('This replaces your own {tables} in this browser. Your files are not touched.', {
            tables: formatItems(own.map((table) => table.name)),
          })}
        </p>
        <label><input type="checkbox" required /> {t('Replace my tables')}</label>
      </Notice>
    {/if}
    <div><button class="primary">{t('Generate')}</button></div>
  </form>
</Modal>

<style>
  .fields {
    display: grid;
    grid-template-columns: 1fr 1fr;
    gap: 0.75rem;
  }
</style>
