<script lang="ts">
  import { formatCount } from '../common/format';

  interface Props {
    /** What it has pages of. */
    label: string;
    count: number;
    size: number;
    /** The index of the page's first item. */
    first: number;
  }

  let { label, count, size, first = $bindable() }: Props = $props();
</script>

{#if count > size}
  <div class="pager note" role="group" aria-label="Pages of {label}">
    <span>{formatCount(first + 1)}–{formatCount(Math.min(first + size, count))} of {formatCount(count)}</span>
    <button class="quiet" disabled={first === 0} onclick={() => (first -= size)}>Previous</button>
    <button class="quiet" disabled={first + size >= count} onclick={() => (first += size)}>Next</button>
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
