<!-- A name whose definition shows on hover and on focus. With `onclick` the name is a button. -->
<script lang="ts">
  import type { Snippet } from 'svelte';

  interface Props {
    text?: string;
    onclick?: () => void;
    pressed?: boolean;
    children: Snippet;
  }

  let { text, onclick, pressed, children }: Props = $props();

  const GAP = 6;
  const id = $props.id();
  let tip = $state<HTMLElement>();
  let dismissed = $state(false);

  /** CSS shows it, so that it works in a report too. This keeps it in the window, and out of any scrolling box. */
  function place({ currentTarget }: { currentTarget: HTMLElement }): void {
    dismissed = false;
    if (!tip) return;
    const { style } = tip;
    Object.assign(style, { display: 'block', position: 'fixed', left: '0', top: '0' });
    const [name, box] = [currentTarget, tip].map((element) => element.getBoundingClientRect());
    const left = Math.max(GAP, Math.min(name.left, document.documentElement.clientWidth - box.width - GAP));
    const top = name.top > box.height + GAP ? name.top - box.height - GAP : name.bottom + GAP;
    Object.assign(style, { display: '', left: `${left - box.left}px`, top: `${top - box.top}px` });
  }

  const attributes = $derived(
    text && {
      'aria-describedby': id,
      tabindex: 0,
      onpointerenter: place,
      onfocus: place,
      onkeydown: ({ key }: KeyboardEvent) => (dismissed ||= key === 'Escape'),
    },
  );
</script>

{#if onclick}
  <button class="name" class:defined={text} aria-pressed={pressed} {onclick} {...attributes}>
    {@render children()}
  </button>
{:else}
  <span class="name" class:defined={text} {...attributes}>{@render children()}</span>
{/if}{#if text}<span bind:this={tip} {id} role="tooltip" class:dismissed>{text}</span>{/if}

<style>
  .defined {
    text-decoration: underline dotted var(--line-strong);
    text-underline-offset: 0.25em;
  }
  span.defined {
    cursor: help;
  }
  button {
    min-height: 0;
    padding: 0;
    border: 0;
    background: none;
    color: inherit;
    font: inherit;
    text-align: inherit;
    white-space: inherit;
  }
  [role='tooltip'] {
    display: none;
    position: absolute;
    z-index: 10;
    width: max-content;
    max-width: min(19rem, 100vw - 1rem);
    padding: 0.45rem 0.6rem;
    border-radius: 6px;
    background: var(--text);
    color: var(--page);
    font-size: 0.75rem;
    font-weight: 400;
    line-height: 1.4;
    text-align: left;
    white-space: normal;
    pointer-events: none;
  }
  .name:is(:hover, :focus-visible, span:focus) + [role='tooltip']:not(.dismissed) {
    display: block;
  }
</style>
