<!-- A column for each step, with a bar for each series. A bar is the share of its series that got that far. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import { t } from '#messages';
  import { formatCount, formatShare } from '../common/format';
  import ChartLegend from './chart-legend.svelte';
  import Chart from './chart.svelte';
  import type { Series } from './series';
  import type { Figures } from './sheet-files';
  import { PERCENT } from './table-column';

  interface Props {
    title: string;
    note?: string;
    /** With the count that reached each. */
    steps: readonly { label: string; value: number }[];
    /** Segments to draw in place of the steps' own counts. */
    series?: readonly Series[];
    height?: string;
    format?: (value: number) => string;
    /** Makes the steps' bars buttons, named by `action`. */
    onselect?: (step: number) => void;
    action?: (step: number) => string;
    /** More to say under a step. */
    details?: Snippet<[number]>;
  }

  let {
    title,
    note,
    steps,
    series,
    height = '11rem',
    format = formatCount,
    onselect,
    action,
    details,
  }: Props = $props();

  const drawn = $derived(
    series ?? [{ label: '', color: 'var(--accent)', values: steps.map(({ value }) => value) }],
  );

  function figures(): Figures {
    const segment = (label: string): string[] => (series ? [label] : []);
    const names = [...segment(t('Segment')), t('Step'), t('Name'), t('Reached')];
    return {
      columns: [...names.map((name) => ({ name })), { name: t('Of step 1'), ...PERCENT }],
      rows: drawn.flatMap(({ label, values }) =>
        steps.map((step, i) => [...segment(label), i + 1, step.label, values[i] ?? 0, share(values, i)]),
      ),
    };
  }

  function share(values: Series['values'], step: number): number {
    return values[0] ? (values[step] ?? 0) / values[0] : 0;
  }
</script>

<Chart {title} {note} {figures}>
  {#snippet legend()}<ChartLegend series={drawn} />{/snippet}
  <ol class:grouped={series}>
    {#each steps as { label, value }, step (step)}
      <li aria-label={t('Step {number}', { number: step + 1 })}>
        <div class="bars" style:height>
          {#each drawn as { label, color, values }, i (i)}
            {@const text = `${format(values[step] ?? 0)} (${formatShare(share(values, step))})`}
            <span class="bar" title={label ? `${label}: ${text}` : text}>
              <span
                class="painted lost"
                style:background="color-mix(in srgb, {color} 16%, transparent)"
                style:height="{100 * share(values, Math.max(0, step - 1))}%"
              ></span>
              <span class="painted" style:background={color} style:height="{100 * share(values, step)}%">
                {#if series && step > 0}<small>{formatShare(share(values, step))}</small>{/if}
              </span>
            </span>
          {/each}
          {#if !series && step < steps.length - 1}
            {@const [from, to] = [step, step + 1].map((at) => 100 - 100 * share(drawn[0].values, at))}
            <span class="slope" style:clip-path="polygon(0 {from}%, 100% {to}%, 100% 100%, 0 100%)"></span>
          {/if}
          {#if onselect}
            <button
              aria-label={action?.(step)}
              title={drawn
                .filter(({ label }) => label)
                .map(({ label, values }) => `${label}: ${formatShare(share(values, step))}\n`)
                .join('') + (action?.(step) ?? '')}
              onclick={() => onselect(step)}
            ></button>
          {/if}
        </div>
        <p class="label"><span class="note">{step + 1}</span> {label}</p>
        <p>
          <b>{format(value)}</b>
          {#if steps[0].value > 0}<span class="note">{formatShare(value / steps[0].value)}</span>{/if}
        </p>
        {@render details?.(step)}
      </li>
    {/each}
  </ol>
</Chart>

<style>
  ol {
    display: grid;
    grid-template-columns: repeat(auto-fit, minmax(6.25rem, 1fr));
    row-gap: 1.25rem;
    margin: 1rem 0 0;
    padding: 0;
    color: var(--text);
    font-size: 0.8125rem;
    list-style: none;
    --between: 36%;
  }
  ol.grouped {
    --between: 12%;
  }
  li > :global(p) {
    padding-right: 0.5rem;
  }
  .bars {
    position: relative;
    display: flex;
    gap: 3px;
    padding-right: var(--between);
    margin-bottom: 0.4rem;
    border-bottom: 1px solid var(--line-strong);
  }
  .bar {
    position: relative;
    flex: 1;
    container-type: inline-size;
  }
  .slope {
    position: absolute;
    inset: 0 0 0 auto;
    width: var(--between);
    background: color-mix(in srgb, var(--accent) 7%, transparent);
  }
  small {
    display: none;
    position: absolute;
    inset: auto 0 100%;
    font-size: 0.6875rem;
    text-align: center;
  }
  @container (min-width: 2.4rem) {
    small {
      display: block;
    }
  }
  .painted {
    position: absolute;
    inset: auto 0 0;
    border-radius: 3px 3px 0 0;
  }
  button {
    position: absolute;
    inset: -4px calc(var(--between) - 4px) 0 -4px;
    padding: 0;
    border-color: transparent;
    background: none;
  }
  button:hover {
    border-color: var(--accent);
  }
  .label {
    font-weight: 600;
    overflow-wrap: anywhere;
  }
  b {
    margin-right: 0.2rem;
    font-size: 1.15rem;
    font-weight: 600;
  }
</style>
