<script lang="ts">
  import type { Snippet } from 'svelte';
  import ChartDownload from './chart-download.svelte';
  import { nextMacrotask } from './next-macrotask';

  interface Props {
    title: string;
    note?: string;
    /** Makes the drawing. One that is markup is given as `children` instead. */
    draw?: (width: number) => Element;
    children?: Snippet;
    legend?: Snippet;
  }

  let { title, note, draw, children, legend }: Props = $props();
  let figure = $state<HTMLElement>();
  let width = $state(0);
  let due = $state(false);
  void nextMacrotask().then(() => (due = true));

  function plot(parent: HTMLElement): void {
    if (draw && due && width > 0) parent.replaceChildren(draw(width));
    // Plot labels its marks, and a label is only read out on an element with a role.
    for (const mark of parent.querySelectorAll('svg [aria-label]:not([role])')) {
      mark.setAttribute('role', mark.matches('g') ? 'group' : 'img');
    }
  }
</script>

<figure bind:this={figure} aria-label={title}>
  <figcaption>
    {#if figure}<ChartDownload {title} {figure} />{/if}
    <h3>{title}</h3>
    {#if note}<p class="note">{note}</p>{/if}
    {@render legend?.()}
  </figcaption>
  {#if children}<div>{@render children()}</div>{:else}<div bind:clientWidth={width} {@attach plot}></div>{/if}
</figure>

<style>
  figure {
    margin: 0;
    min-width: 0;
  }
  div {
    margin: 0.5rem 0 0.75rem;
    color: var(--muted);
  }
  div :global(svg) {
    --plot-background: var(--surface);
    font-family: inherit;
    overflow: visible;
  }
  div :global([aria-label='tip']) {
    color: var(--text);
    stroke: var(--line-strong);
    font-size: 12px;
  }
</style>
