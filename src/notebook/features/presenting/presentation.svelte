<script lang="ts">
  import { t } from '#messages';
  import CellBlocks from '../../cells/cell-blocks.svelte';
  import MarkdownLine from '../../cells/markdown-line.svelte';
  import { parseRoute } from '../../common/route';
  import { cellsIn, isShown, slidesOf } from '../../state/blocks';
  import type { OpenNotebook } from '../../state/open-notebook.svelte';

  interface Props {
    notebook: OpenNotebook;
    /** The slide to show. The caller keeps it, so that a presentation goes on where it was left. */
    wanted: number;
    onshare: () => void;
    onleave: () => void;
  }

  let { notebook, wanted = $bindable(), onshare, onleave }: Props = $props();

  const STEPS: Record<string, number> = { ArrowLeft: -1, ArrowRight: 1, PageUp: -1, PageDown: 1 };
  let stage: HTMLElement;
  const slides = $derived(slidesOf(notebook.cells.filter(isShown)));
  const count = $derived(slides.length);
  const index = $derived(Math.min(wanted, count - 1));
  const slide = $derived(slides.at(index));

  function turn(step: number): void {
    wanted = Math.max(0, Math.min(count - 1, index + step));
    enter();
  }

  function enter(): void {
    stage.focus({ preventScroll: true });
    scrollTo(0, 0);
  }

  const within = ({ target }: Event, selector: string): boolean =>
    target instanceof Element && !!target.closest(selector);

  /** A key is the presentation's unless it has a modifier, or a panel is open that it belongs to. */
  function isFree({ altKey, ctrlKey, metaKey }: KeyboardEvent): boolean {
    const panel = document.querySelector('dialog[open], [popover]:popover-open, .cm-tooltip-autocomplete');
    return !altKey && !ctrlKey && !metaKey && !panel;
  }

  /** A clicker sends the page keys, which must work wherever the focus was left, so they are taken first. */
  function onkeydowncapture(event: KeyboardEvent): void {
    if (!event.key.startsWith('Page') || event.shiftKey || !isFree(event)) return;
    event.preventDefault();
    event.stopPropagation();
    turn(STEPS[event.key]);
  }

  function onkeydown(event: KeyboardEvent): void {
    const { key } = event;
    if (event.defaultPrevented || !isFree(event) || within(event, 'textarea, [contenteditable=true]')) return;
    if (key === 'Escape') return onleave();
    // A focused knob keeps the arrows.
    if (!STEPS[key] || within(event, 'input, select')) return;
    event.preventDefault();
    turn(STEPS[key]);
  }

  function followLink(): void {
    const route = parseRoute(location.hash);
    const id = route.kind === 'notebook' && route.cell;
    const at = slides.findIndex(({ blocks }) =>
      blocks.flatMap(cellsIn).some(({ cell }) => 'id' in cell && cell.id === id),
    );
    if (at >= 0) turn(at - index);
  }

  $effect(enter);
</script>

<svelte:window {onkeydown} {onkeydowncapture} onhashchange={followLink} />

<div bind:this={stage} class="stage stack" class:comparing={slide?.blocks[0].kind === 'card'} tabindex="-1">
  {#if slide}{#key index}<CellBlocks {notebook} blocks={slide.blocks} mode="present" />{/key}{/if}
</div>

<nav aria-label={t('Presentation')}>
  <span class="start">
    <button class="quiet" onclick={onleave}>{t('Leave')}</button>
    {#if slide?.heading}<span class="note"><MarkdownLine source={slide.heading} /></span>{/if}
  </span>
  <span class="steps">
    <button aria-label={t('Previous section')} disabled={index <= 0} onclick={() => turn(-1)}>←</button>
    <span role="status">{t('{slide} of {count}', { slide: index + 1, count })}</span>
    <button aria-label={t('Next section')} disabled={index >= count - 1} onclick={() => turn(1)}>→</button>
  </span>
  <span>
    {#if notebook.trusted}<button class="quiet" onclick={() => notebook.runAll()}>{t('Run all')}</button>{/if}
    <button class="quiet" onclick={onshare}>{t('Share')}</button>
  </span>
</nav>

<style>
  .stage {
    gap: 1.25rem;
    padding: 1rem 0 4rem;
    outline: none;
  }
  /* Zoom also enlarges what is sized in pixels: the code, and the charts' labels. */
  @media (min-width: 800px) {
    .stage {
      zoom: 1.2;
    }
  }
  @media (min-width: 1200px) {
    .stage {
      zoom: 1.4;
    }
    .stage :global(.with-side) {
      grid-template-columns: minmax(0, 1fr) 19rem;
    }
  }
  /* A card is not zoomed. Its verdict and times grow, and its pictures take the height that is left. */
  .stage.comparing {
    grid-auto-rows: 1fr;
    /* Its folds lie just under the screen's edge. */
    min-height: calc(100vh + 1.4rem);
    padding-top: 0;
    zoom: 1;
    --code-height: max(8.4rem, 19vh);
    --bottom-bar: 2.55rem;
  }
  .comparing :global(:is(.card, .card > .cell, .card > .cell > section)) {
    display: flex;
    flex: 1;
    flex-direction: column;
    gap: 0;
  }
  @media (min-width: 1000px) {
    .comparing {
      --verdict-size: clamp(1.75rem, 2.3vw, 2.75rem);
      --reason-size: clamp(1.05rem, 1.4vw, 1.6rem);
      --name-size: clamp(1.25rem, 1.7vw, 2rem);
      --time-size: clamp(2rem, 2.6vw, 3rem);
      --label-size: clamp(1.1rem, 1.4vw, 1.6rem);
      --diagram-height: 7rem;
    }
  }
  .start {
    display: flex;
    align-items: center;
    gap: 0.75rem;
    max-width: 100%;
    overflow: hidden;
    white-space: nowrap;
  }
  nav {
    position: fixed;
    inset: auto 0 0;
    z-index: 5;
    display: grid;
    grid-template-columns: minmax(0, 1fr) auto minmax(0, 1fr);
    align-items: center;
    justify-items: start;
    padding: 0.25rem clamp(0.5rem, 3vw, 2rem);
    border-top: 1px solid var(--line);
    background: var(--page);
  }
  nav > :last-child {
    justify-self: end;
    white-space: nowrap;
  }
  .steps {
    display: flex;
    align-items: center;
    gap: 0.75rem;
    color: var(--muted);
  }
</style>
