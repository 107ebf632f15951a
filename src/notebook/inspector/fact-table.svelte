<script lang="ts">
  import type { Snippet } from 'svelte';
  import { t } from '#messages';

  interface Props {
    label: string;
    headings: readonly string[];
    rows: readonly (readonly string[])[];
    /** The columns from this one on hold figures. */
    figuresFrom?: number;
    action?: Snippet<[row: number]>;
  }

  let { label, headings, rows, figuresFrom = 1, action }: Props = $props();
</script>

<!-- svelte-ignore a11y_no_noninteractive_tabindex -->
<div role="group" aria-label={label} tabindex="0">
  <table aria-label={label}>
    <thead>
      <tr>
        {#each headings as heading, i (i)}<th class:figure={i >= figuresFrom}>{heading}</th>{/each}
        {#if action}<th class="figure action">{t('Action')}</th>{/if}
      </tr>
    </thead>
    <tbody>
      {#each rows as cells, row (row)}
        <tr>
          {#each cells as cell, i (i)}<td class:figure={i >= figuresFrom}>{cell}</td>{/each}
          {#if action}<td class="figure action">{@render action(row)}</td>{/if}
        </tr>
      {/each}
    </tbody>
  </table>
</div>

<style>
  div {
    overflow-x: auto;
  }
  .figure {
    text-align: right;
    white-space: nowrap;
  }
  .action {
    position: sticky;
    right: 0;
    background: var(--surface);
  }
  @media (max-width: 480px) {
    table {
      --column-gap: 0.45rem;
      font-size: 0.6875rem;
    }
  }
</style>
