<script lang="ts">
  import Definition from './definition.svelte';
  import type { Figure } from './figure';

  interface Props {
    /** By label. */
    figures: Record<string, string | Figure | undefined>;
    small?: boolean;
    /** With `onselect` the figures are tiles, of which one can be chosen by its label. */
    selected?: string;
    onselect?: (label: string) => void;
  }

  let { figures, small = false, selected, onselect }: Props = $props();
</script>

<div class="figures" class:small class:tiles={onselect}>
  {#each Object.entries(figures) as [label, given] (label)}
    {@const { value, unit, definition, change, note }: Figure =
      typeof given === 'object' ? given : { value: given ?? '' }}
    <div role="group" aria-label={label} class:selected={label === selected}>
      <dl>
        <dt>
          <Definition
            text={definition}
            onclick={onselect && (() => onselect(label))}
            pressed={label === selected}
          >
            {label}
          </Definition>
        </dt>
        <dd class="value">
          {value}{#if unit}<small>&nbsp;{unit}</small>{/if}
        </dd>
        {#if change || note}
          <dd class="change">
            {#if change}<b class={change.tone}>{change.text}</b>{/if}
            <span>{note}</span>
          </dd>
        {/if}
      </dl>
    </div>
  {/each}
</div>

<style>
  .figures {
    display: flex;
    flex-wrap: wrap;
    gap: 0.5rem clamp(1.5rem, 5vw, 3.5rem);
    margin: 0.5rem 0;
    --size: clamp(1.35rem, 4vw, 1.75rem);
  }
  .small {
    column-gap: 1.5rem;
    --size: 1.05rem;
  }
  dt {
    color: var(--muted);
    font-size: 0.8125rem;
  }
  .value {
    font-size: var(--size);
    font-weight: 600;
    line-height: 1.2;
  }
  small {
    color: var(--muted);
    font-size: 0.75rem;
    font-weight: 400;
  }
  .change {
    margin-top: 0.1rem;
    color: var(--muted);
    font-size: 0.75rem;
  }
  .change span {
    display: inline-block;
  }
  b {
    font-weight: 600;
    white-space: nowrap;
  }
  .better {
    color: var(--accent-text);
  }
  .worse {
    color: var(--danger);
  }
  .tiles {
    gap: 0.4rem;
    margin: 0;
    --size: 1.3rem;
  }
  .tiles > div {
    position: relative;
    flex: 1 1 6rem;
    min-width: min-content;
    padding: 0.45rem 0.65rem;
    border: 1px solid var(--line);
    border-radius: var(--radius);
    background: var(--surface);
  }
  .tiles > div:hover {
    border-color: var(--line-strong);
  }
  .tiles > div.selected {
    border-color: var(--accent);
    box-shadow: 0 0 0 1px var(--accent);
  }
  .tiles dt {
    white-space: nowrap;
  }
  .tiles :global(button::after) {
    content: '';
    position: absolute;
    inset: 0;
  }
</style>
