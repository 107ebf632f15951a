<script lang="ts">
  import { t } from '#messages';
  import { groupBy, total, type ShuffleFlow, type StageRecord, type TaskRecord } from '../../engine';
  import { formatBytes } from '../common/format';
  import { keyColors, keyLabel } from './hot-keys';
  import { rowsText, tasksText } from './run-words';
  import { bytesIn, layOutFlow, NODE_WIDTH, type FlowNode } from './shuffle-layout';

  interface Props {
    stage: StageRecord;
    flow: ShuffleFlow;
    /** Of the whole run. */
    tasks: readonly TaskRecord[];
    color: string;
    /** The moment to draw, in a run that is live or replayed. */
    at?: number;
    /** The bytes that fill the height, and the keys' colours, for diagrams that share them. */
    fullBytes?: number;
    colors?: ReadonlyMap<string, string>;
  }

  let { stage, flow, tasks, color, at, fullBytes = 0, colors = keyColors([stage]) }: Props = $props();

  let width = $state(0);
  let height = $state(0);
  let pointed = $state<number>();

  const { sources, targets, bands } = $derived(layOutFlow(flow, width, height, fullBytes));
  const byStage = $derived(groupBy(tasks, (task) => task.stageId));
  const maps = $derived(flow.sources.reduce((count, { maps: [from, to] }) => count + to - from, 0));
  const writers = $derived(flow.sources.map(({ stageId, maps }) => tasksIn(stageId, ...maps)));
  const readers = $derived(targets.map((_, i) => tasksIn(stage.stageId, ...rangeOf(i))));
  const written = $derived(writers.map((own) => own.length === 0 || phaseOf(own) === 'done'));
  const phases = $derived(readers.map(phaseOf));
  const largest = $derived(
    targets.reduce((most, { bytes }, i) => (bytes > targets[most].bytes ? i : most), 0),
  );
  // Hot keys come last, and so lie on top.
  const streams = $derived(
    [...groupBy(bands, ({ key, target }) => `${key} ${target}`).values()].sort((a, b) => a[0].key - b[0].key),
  );
  /** Under a union, some of a stage's tasks scan a table. */
  const noun = $derived(readers.flat().some(({ metrics }) => metrics.inputRows > 0) ? 'task' : 'reducer');
  const all = $derived(bytesIn(flow.bytes));
  const mapsText = $derived(t('{maps, plural, one {# map task} other {# map tasks}}', { maps }));
  const readersText = $derived(
    noun === 'task'
      ? tasksText(stage.taskCount)
      : t('{reducers, plural, one {# reducer} other {# reducers}}', { reducers: stage.taskCount }),
  );
  const summary = $derived(
    t('{size} shuffled from {maps} to {readers}. The largest, {largest}.', {
      size: formatBytes(all),
      maps: mapsText,
      readers: readersText,
      largest: describe(largest),
    }),
  );

  function rangeOf(target: number): [from: number, to: number] {
    return [target * flow.taskStep, Math.min((target + 1) * flow.taskStep, stage.taskCount)];
  }

  function tasksIn(stageId: number, from: number, to: number): TaskRecord[] {
    return (byStage.get(stageId) ?? []).filter(({ partitionId }) => from <= partitionId && partitionId < to);
  }

  function phaseOf(own: readonly TaskRecord[]): 'waiting' | 'running' | 'done' {
    if (at === undefined) return 'done';
    if (!own.some(({ startTime }) => startTime <= at)) return 'waiting';
    return own.every(({ endTime = Infinity }) => endTime <= at) ? 'done' : 'running';
  }

  function rowsOf(target: number): number {
    const done = readers[target].filter(({ status }) => status === 'success');
    const byPartition = new Map(
      done.map(({ partitionId, metrics }) => [partitionId, metrics.shuffleReadRows]),
    );
    return total(byPartition.values());
  }

  function sizeOf(target: number): string {
    return rowsOf(target) > 0 ? rowsText(rowsOf(target)) : formatBytes(targets[target].bytes);
  }

  function describe(target: number): string {
    const [first, end] = rangeOf(target);
    const values = { noun, first, last: end - 1, size: sizeOf(target) };
    return end - first === 1
      ? t('{noun, select, task {task} other {reducer}} {first}: {size}', values)
      : t('{noun, select, task {tasks} other {reducers}} {first}–{last}: {size}', values);
  }

  function describeSource(
    { stageId, maps: [first, end] }: ShuffleFlow['sources'][number],
    bytes: number,
  ): string {
    const values = { stageId, first, last: end - 1, size: formatBytes(bytes) };
    return end - first === 1
      ? t('Stage {stageId}, map task {first}: {size}', values)
      : t('Stage {stageId}, map tasks {first}–{last}: {size}', values);
  }

  const colorOf = (key: number): string => (key < 0 ? color : (colors.get(flow.hotKeys[key].key) ?? color));
  const percent = (bytes: number): string => `${Math.round((100 * bytes) / all)}%`;
</script>

{#snippet node({ y, height, bytes, hotBytes }: FlowNode, x: number)}
  <rect {x} {y} width={NODE_WIDTH} {height} style:fill={color} />
  {#each hotBytes as own, key (key)}
    {@const before = total(hotBytes.slice(0, key))}
    {#if own > 0}
      <rect
        {x}
        y={y + (height * before) / bytes}
        width={NODE_WIDTH}
        height={(height * own) / bytes}
        style:fill={colorOf(key)}
      />
    {/if}
  {/each}
{/snippet}

<figure>
  <figcaption>
    <span>{mapsText}</span>
    <span
      class="keys"
      title={t("Hot keys, with their shares of the bytes, estimated from a sample of each map's rows")}
    >
      {#each flow.hotKeys as hot, key (key)}
        <span>
          <span class="swatch" style:background={colorOf(key)}></span>
          {flow.hotKeys.length > 1 && key > 0 ? hot.key : keyLabel(hot)}
          {#if flow.hotKeys.length === 1}· {t('about {share}', { share: percent(bytesIn(hot.bytes)) })}{/if}
        </span>
      {/each}
    </span>
    <span title={t('Stage {id}: {name}', { id: stage.stageId, name: stage.name })}>{readersText}</span>
  </figcaption>
  <div class="plot" bind:clientWidth={width} bind:clientHeight={height}>
    <svg role="img" aria-label={summary} onpointerleave={() => (pointed = undefined)}>
      {#each streams as own, i (i)}
        {@const { key, target } = own[0]}
        <path
          d={own.map(({ source, d }) => (written[source] ? d : '')).join('')}
          class={at === undefined ? undefined : phases[target]}
          class:hot={key >= 0}
          class:waiting={(pointed ?? target) !== target}
          style:fill={colorOf(key)}
          role="presentation"
          onpointerenter={() => (pointed = target)}
        />
      {/each}
      {#each sources as source, i (i)}
        <g class:waiting={!written[i]}>
          <title>{describeSource(flow.sources[i], source.bytes)}</title>
          {@render node(source, 0)}
        </g>
      {/each}
      {#each targets as target, i (i)}
        <g class={phases[i]} role="presentation" onpointerenter={() => (pointed = i)}>
          <title>{describe(i)}</title>
          {@render node(target, width - NODE_WIDTH)}
        </g>
      {/each}
      {#if width > 0}
        {@const labelled = pointed ?? largest}
        {@const { y, height: own } = targets[labelled] ?? targets[0]}
        {#if targets[labelled] && phases[labelled] !== 'waiting'}
          <text x={width - NODE_WIDTH - 6} y={Math.max(8, Math.min(height - 8, y + own / 2))}>
            {flow.taskStep > 1
              ? t('{size} in {tasks, plural, one {# task} other {# tasks}}', {
                  size: sizeOf(labelled),
                  tasks: readers[labelled].length,
                })
              : sizeOf(labelled)}
          </text>
        {/if}
      {/if}
    </svg>
  </div>
</figure>

<style>
  figure {
    display: grid;
    grid-template: auto 1fr / minmax(0, 1fr);
    margin: 0;
  }
  figcaption {
    display: flex;
    justify-content: space-between;
    gap: 0.6rem;
    color: var(--muted);
    font-size: 0.75rem;
    white-space: nowrap;
  }
  .keys {
    min-width: 0;
    overflow: hidden;
    color: var(--text);
    text-overflow: ellipsis;
  }
  .keys > span + span {
    margin-left: 0.4rem;
  }
  .plot {
    position: relative;
    min-height: var(--diagram-height, 11rem);
  }
  svg {
    position: absolute;
    width: 100%;
    height: 100%;
  }
  path {
    opacity: 0.4;
  }
  .hot {
    opacity: 0.8;
  }
  path.running {
    opacity: 0.95;
  }
  path.done {
    opacity: 0.35;
  }
  path.waiting {
    opacity: 0.13;
  }
  g.waiting {
    opacity: 0.25;
  }
  g.running rect {
    stroke: var(--text);
    stroke-width: 1.5;
  }
  text {
    fill: var(--text);
    stroke: var(--surface);
    stroke-width: 4;
    stroke-linejoin: round;
    paint-order: stroke;
    font-size: var(--label-size, 0.875rem);
    font-weight: 600;
    text-anchor: end;
    dominant-baseline: central;
    pointer-events: none;
  }
</style>
