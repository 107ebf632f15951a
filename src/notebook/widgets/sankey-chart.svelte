<script lang="ts">
  import { sankey, sankeyLeft, sankeyLinkHorizontal, type SankeyNode } from 'd3-sankey';
  import { t } from '#messages';
  import { formatCount, formatItems, formatShare } from '../common/format';
  import Chart from './chart.svelte';
  import type { FlowLink, FlowNode } from './sankey-graph';
  import { clipped, widthOf } from './series';
  import { getReport, REPORT_WIDTH } from './report-context';
  import type { Figures } from './sheet-files';

  interface Props {
    title: string;
    note?: string;
    /** Each column has its nodes in this order. */
    nodes: readonly FlowNode[];
    links: readonly FlowLink[];
    format?: (value: number) => string;
    /** A value with its unit, for the tooltips. */
    amount?: (value: number) => string;
    figures: () => Figures;
    /** The columns' headings. */
    columns: readonly string[];
    height?: number;
  }

  let {
    title,
    note,
    nodes,
    links,
    format = formatCount,
    amount = format,
    figures,
    columns,
    height = 440,
  }: Props = $props();

  type Placed = Required<SankeyNode<FlowNode, object>>;

  const NODE_WIDTH = 12;
  const LEAST_COLUMN_WIDTH = 150;
  const TOP = 26;
  const LETTER_WIDTH = 6.9;

  let room = $state(0);
  let pointed = $state<number>();

  const inReport = getReport() !== undefined;
  const width = $derived(Math.max(inReport ? REPORT_WIDTH : room, columns.length * LEAST_COLUMN_WIDTH));
  const columnWidth = $derived(width / columns.length);
  // Bands then leave and enter a node in the order of their other ends, and do not cross there.
  const inOrder = $derived(links.toSorted((a, b) => a.target - b.target || a.source - b.source));
  const graph = $derived(
    sankey<FlowNode, object>()
      .nodeAlign(sankeyLeft)
      .nodeSort(null)
      .linkSort(null)
      .nodeWidth(NODE_WIDTH)
      .nodePadding(14)
      .iterations(0)
      .extent([
        [0, TOP],
        [width - columnWidth + NODE_WIDTH, height - 8],
      ])({ nodes: nodes.map((node) => ({ ...node })), links: inOrder.map((link) => ({ ...link })) }),
  );
  const path = sankeyLinkHorizontal();

  function describe({ label, value, action }: Placed): string {
    const entry = { label, value: amount(value) };
    return action
      ? t('{label}: {value}. {action}', { ...entry, action: action.label })
      : t('{label}: {value}', entry);
  }

  function press(event: KeyboardEvent, node: FlowNode): void {
    if (event.key !== 'Enter' && event.key !== ' ') return;
    event.preventDefault();
    node.action?.run();
  }
</script>

<Chart {title} {note} {figures}>
  <!-- svelte-ignore a11y_no_noninteractive_tabindex (the keyboard must be able to scroll it) -->
  <div class="scroll" role="group" aria-label={title} tabindex="0" bind:clientWidth={room}>
    <svg
      paint-order="stroke"
      {width}
      {height}
      viewBox="0 0 {width} {height}"
      style:min-width={inReport ? undefined : `${width}px`}
    >
      {#each columns as heading, c (c)}<text class="count" x={c * columnWidth} y="12">{heading}</text>{/each}
      {#each graph.links as link, i (i)}
        {@const [source, target] = [link.source, link.target] as Placed[]}
        <path
          d={path(link)}
          stroke={target.color}
          stroke-width={Math.max(1, link.width ?? 0)}
          class:faint={target.faint}
          class:lit={pointed === source.index || pointed === target.index}
          class:dim={pointed !== undefined}
        >
          <title>
            {source.label} → {target.label}: {amount(link.value)} ({formatShare(link.value / source.value)})
          </title>
        </path>
      {/each}
      {#each graph.nodes as Placed[] as node (node.index)}
        {@const count = format(node.value)}
        {@const text = describe(node)}
        <!-- svelte-ignore a11y_no_noninteractive_tabindex (only a button gets one) -->
        <g
          role={node.action ? 'button' : 'img'}
          tabindex={node.action ? 0 : undefined}
          aria-label={formatItems([columns[node.depth], text].filter(Boolean))}
          onclick={() => node.action?.run()}
          onkeydown={(event) => press(event, node)}
          onpointerenter={() => (pointed = node.index)}
          onpointerleave={() => (pointed = undefined)}
          onfocus={() => (pointed = node.index)}
          onblur={() => (pointed = undefined)}
        >
          <title>{text}</title>
          <rect
            x={node.x0}
            y={node.y0}
            width={NODE_WIDTH}
            height={Math.max(2, node.y1 - node.y0)}
            rx="2"
            fill={node.color}
          />
          <text x={node.x1 + 5} y={(node.y0 + node.y1) / 2} dy="0.35em">
            {clipped(node.label, Math.floor((columnWidth - NODE_WIDTH - 12) / LETTER_WIDTH) - widthOf(count))}
            <tspan class="count">{count}</tspan>
          </text>
        </g>
      {/each}
    </svg>
  </div>
</Chart>

<style>
  .scroll {
    overflow-x: auto;
  }
  svg {
    display: block;
    font-size: 11.5px;
  }
  path {
    fill: none;
    stroke-opacity: 0.3;
  }
  .faint {
    stroke-opacity: 0.13;
  }
  .dim {
    stroke-opacity: 0.08;
  }
  path:hover,
  .lit {
    stroke-opacity: 0.5;
  }
  text {
    fill: var(--text);
    stroke: var(--page);
    stroke-width: 3px;
    stroke-opacity: 0.7;
    stroke-linejoin: round;
  }
  .count {
    fill: var(--muted);
  }
  [role='button'] {
    cursor: pointer;
  }
  [role='button']:hover text {
    text-decoration: underline;
  }
</style>
