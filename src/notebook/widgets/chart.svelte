<script lang="ts">
  import type { Snippet } from 'svelte';
  import { chartPng, chartSvg } from './chart-image';
  import DownloadButtons from './download-buttons.svelte';
  import { providedSubject } from './download-subject';
  import { nextMacrotask } from './next-macrotask';
  import { getReport, REPORT_WIDTH } from './report-context';
  import { sheetFiles, type Figures } from './sheet-files';

  interface Props {
    title: string;
    /** A short name that stays the same, for a title that tells a finding. */
    label?: string;
    note?: string;
    /** Makes the drawing. One that is markup is given as `children` instead. */
    draw?: (width: number) => Element;
    /** What it draws, for a download. */
    figures: () => Figures;
    children?: Snippet;
    legend?: Snippet;
  }

  let { title, label = title, note, draw, figures, children, legend }: Props = $props();
  const inReport = getReport() !== undefined;
  const subject = providedSubject();
  let figure: HTMLElement;
  let width = $state(0);
  let due = $state(false);
  if (!inReport) void nextMacrotask().then(() => (due = true));

  const makers = $derived({
    ...sheetFiles(label, () => figures(), subject),
    SVG: () => new Blob([chartSvg(figure)], { type: 'image/svg+xml' }),
    PNG: () => chartPng(figure),
  });

  function plot(parent: HTMLElement): void {
    // A report has no layout to measure. It sets the two of a pair side by side.
    const paired = parent.closest('.pair')?.childElementCount === 2;
    const room = inReport ? (paired ? REPORT_WIDTH / 2 - 16 : REPORT_WIDTH) : due ? width : 0;
    if (draw && room > 0) parent.replaceChildren(draw(room));
    // Plot labels its marks, and a label is only read out on an element with a role.
    for (const mark of parent.querySelectorAll('svg [aria-label]:not([role])')) {
      mark.setAttribute('role', mark.matches('g') ? 'group' : 'img');
    }
  }
</script>

<figure bind:this={figure} aria-label={label}>
  <figcaption>
    <span class="buttons"><DownloadButtons title={label} {makers} /></span>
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
  .buttons {
    float: right;
    margin: -0.1rem -0.3rem -0.3rem 0.5rem;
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
