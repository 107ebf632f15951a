<script lang="ts">
  import { parseRoute } from '../../common/route';
  import type { OpenNotebook } from '../../state/open-notebook.svelte';
  import NotebookPage from '../notebook-page/notebook-page.svelte';

  interface Props {
    notebook: OpenNotebook;
    onshare: () => void;
    onleave: () => void;
  }

  let { notebook, onshare, onleave }: Props = $props();

  const STEPS: Record<string, number> = { ArrowLeft: -1, ArrowRight: 1, PageUp: -1, PageDown: 1 };
  let wanted = $state(0);
  let stage: HTMLElement;
  const count = $derived(notebook.sections.length);
  const index = $derived(Math.min(wanted, count - 1));

  function turn(step: number): void {
    wanted = Math.max(0, Math.min(count - 1, index + step));
    enter();
  }

  function enter(): void {
    stage.focus({ preventScroll: true });
    scrollTo(0, 0);
  }

  function onkeydown(event: KeyboardEvent): void {
    const { key, target } = event;
    const within = (selector: string): boolean => target instanceof Element && !!target.closest(selector);
    if (event.defaultPrevented || event.altKey || event.ctrlKey || event.metaKey) return;
    if (within('dialog, textarea, [contenteditable=true]')) return;
    if (key === 'Escape') return onleave();
    // A focused knob keeps the arrows. A clicker sends the page keys, which must work after a knob was turned.
    if (!STEPS[key] || (key.startsWith('Arrow') && within('input, select'))) return;
    event.preventDefault();
    turn(STEPS[key]);
  }

  function followLink(): void {
    const route = parseRoute(location.hash);
    const id = route.kind === 'notebook' && route.cell;
    const at = notebook.sections.findIndex((cells) =>
      cells.some(({ cell }) => 'id' in cell && cell.id === id),
    );
    if (at >= 0) turn(at - index);
  }

  $effect(enter);
</script>

<svelte:window {onkeydown} onhashchange={followLink} />

<div bind:this={stage} class="stage stack" tabindex="-1">
  {#if count > 0}{#key index}<NotebookPage {notebook} section={index} readonly />{/key}{/if}
</div>

<nav aria-label="Presentation">
  <button class="quiet" onclick={onleave}>Leave</button>
  <span class="steps">
    <button aria-label="Previous section" disabled={index <= 0} onclick={() => turn(-1)}>←</button>
    <span role="status">{index + 1} of {count}</span>
    <button aria-label="Next section" disabled={index >= count - 1} onclick={() => turn(1)}>→</button>
  </span>
  <span>
    {#if notebook.trusted}<button class="quiet" onclick={() => notebook.runAll()}>Run all</button>{/if}
    <button class="quiet" onclick={onshare}>Share</button>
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
  nav {
    position: fixed;
    inset: auto 0 0;
    z-index: 5;
    display: grid;
    grid-template-columns: 1fr auto 1fr;
    align-items: center;
    justify-items: start;
    padding: 0.5rem clamp(0.5rem, 3vw, 2rem);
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
