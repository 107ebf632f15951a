<script lang="ts">
  import { t } from '#messages';

  interface Props {
    /** What it has pages of. */
    label: string;
    count: number;
    size: number;
    /** The index of the page's first item. */
    first: number;
  }

  let { label, count, size, first = $bindable() }: Props = $props();
  const to = $derived(Math.min(first + size, count));
</script>

{#if count > size}
  <div class="pager note" role="group" aria-label={t('Pages of {label}', { label })}>
    <span>{t('{from, number}–{to, number} of {count, number}', { from: first + 1, to, count })}</span>
    <button class="quiet" disabled={first === 0} onclick={() => (first -= size)}>{t('Previous')}</button>
    <button class="quiet" disabled={first + size >= count} onclick={() => (first += size)}>
      {t('Next')}
    </button>
  </div>
{/if}

<style>
  .pager {
    display: flex;
    align-items: center;
    gap: 0.25rem;
    margin-top: 0.35rem;
  }
  span {
    margin-right: auto;
  }
</style>
