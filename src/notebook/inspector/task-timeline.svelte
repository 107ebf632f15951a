<script lang="ts">
  import { t } from '#messages';
  import { formatDuration } from '../common/format';
  import { durationOf, spanOf, type RunRecords } from '../state/run-log';
  import MetricList from './metric-list.svelte';
  import { stageColor } from './metrics';
  import { statusText } from './run-words';
  import { BAR_HEIGHT, barAt, barPaths, LANE_HEIGHT, layOutTimeline, timeTicks } from './timeline-layout';

  interface Props {
    records: RunRecords;
    now: number;
    focusedStage?: number;
    /** The milliseconds that the axis spans, for timelines that share a scale. */
    length?: number;
    /** One colour for all stages, which then differ only in shade. */
    color?: string;
    /** Colours for single tasks, by their ids. */
    taskColors?: ReadonlyMap<number, string>;
    /** For a replay: the milliseconds from the start that are drawn. */
    until?: number;
    /** For a cluster, whose executors have names and several cores. */
    executors?: readonly { executorId: number; name: string; cores: number }[];
  }

  let { records, now, focusedStage, length = 0, color, taskColors, until, executors = [] }: Props = $props();

  const TICK_SPACING = 56;
  const LEGEND = {
    failed: t('Failed'),
    killed: t('Killed'),
    speculative: t('Speculative'),
    delay: t('Injected delay'),
  };
  const id = $props.id();
  let width = $state(0);
  let index = $state(-1);

  const own = $derived(spanOf([...records.jobs, ...records.tasks], now));
  const span = $derived({ start: own.start, end: Math.max(own.end, own.start + length) });
  const duration = $derived(Math.max(span.end - span.start, 1));
  const cores = $derived(new Map(executors.map((executor) => [executor.executorId, executor.cores])));
  const names = $derived(new Map(executors.map(({ executorId, name }) => [executorId, name])));
  const { executorIds, bars } = $derived(layOutTimeline(records.tasks, span, width, own.end, cores));
  const playhead = $derived(until === undefined ? undefined : (until / duration) * width);
  const paths = $derived(barPaths(bars));
  const legend = $derived(
    Object.entries(LEGEND).filter(([look]) => paths.some((path) => path.look === look)),
  );
  const height = $derived(executorIds.length * LANE_HEIGHT);
  const bar = $derived(index >= 0 ? bars.at(index) : undefined);
  const heading = $derived(
    bar &&
      t('Stage {stageId}, partition {partitionId}', {
        stageId: bar.task.stageId,
        partitionId: bar.task.partitionId,
      }),
  );

  function colorOf(stageId: number): string {
    if (!color) return stageColor(stageId);
    const lighter = (stageId - (records.stages.at(0)?.stageId ?? 0)) % 2 === 1;
    return lighter ? `color-mix(in srgb, ${color} 55%, var(--surface))` : color;
  }

  function point(event: PointerEvent & { currentTarget: HTMLElement }): void {
    const box = event.currentTarget.getBoundingClientRect();
    index = barAt(bars, event.clientX - box.left, event.clientY - box.top);
  }

  function step(event: KeyboardEvent): void {
    const last = bars.length - 1;
    const next = {
      ArrowRight: Math.min(index + 1, last),
      ArrowLeft: Math.max(index - 1, 0),
      Home: 0,
      End: last,
      Escape: -1,
    }[event.key];
    if (next === undefined) return;
    event.preventDefault();
    index = next;
  }
</script>

<div class="timeline" style:--hatch="url(#{id})">
  <div class="lanes" style:line-height="{LANE_HEIGHT}px">
    {#each executorIds as executorId (executorId)}<div>
        {t('Executor {name}', { name: names.get(executorId) ?? executorId })}
      </div>{/each}
  </div>
  <div
    class="plot"
    role="slider"
    tabindex="0"
    aria-label={t('Timeline of tasks on each executor')}
    aria-valuemin={0}
    aria-valuemax={bars.length}
    aria-valuenow={index + 1}
    aria-valuetext={bar
      ? t('{heading}, executor {id}, {time}', {
          heading: heading ?? '',
          id: bar.task.executorId,
          time: formatDuration(durationOf([bar.task], now)),
        })
      : t('Arrow keys step through the tasks')}
    bind:clientWidth={width}
    onpointermove={point}
    onpointerdown={point}
    onpointerleave={(event) => event.pointerType === 'mouse' && (index = -1)}
    onblur={() => (index = -1)}
    onkeydown={step}
  >
    <svg width="100%" height={height + 18} aria-hidden="true">
      <pattern {id} width="5" height="5" patternUnits="userSpaceOnUse" patternTransform="rotate(45)">
        <path class="hatch" d="M0 0h1.5v5H0z" />
      </pattern>
      {#each timeTicks(duration, width / TICK_SPACING) as tick (tick)}
        {@const x = (tick / duration) * width}
        <line x1={x} x2={x} y2={height + 3} />
        <text {x} class:last={x > width - 12} y={height + 15}>{tick === 0 ? 0 : formatDuration(tick)}</text>
      {/each}
      <g
        style:clip-path={playhead === undefined
          ? undefined
          : `path("M0 0H${playhead}V${height}H0z") view-box`}
      >
        {#each paths as { stageId, look, d }, i (i)}
          <path
            {d}
            class={look}
            style:color={colorOf(stageId)}
            opacity={(focusedStage ?? stageId) === stageId ? 1 : 0.18}
          />
        {/each}
        {#each taskColors ? bars : [] as { task, x, y, width } (task.taskId)}
          {@const fill = taskColors?.get(task.taskId)}
          {#if fill}<rect {x} {y} {width} height={BAR_HEIGHT} style:fill />{/if}
        {/each}
      </g>
      {#if playhead !== undefined}<line class="playhead" x1={playhead} x2={playhead} y2={height + 3} />{/if}
      {#if bar}<rect class="chosen" x={bar.x} y={bar.y} width={bar.width} height={bar.height} />{/if}
    </svg>
  </div>
  {#if legend.length > 0}
    <ul aria-label={t('Kinds of attempt')}>
      {#each legend as [look, label] (look)}
        <li>
          <svg width="12" height="10" aria-hidden="true"><path class={look} d="M0 0h12v10H0z" /></svg>{label}
        </li>
      {/each}
    </ul>
  {/if}
  {#if bar}
    {@const { task } = bar}
    <div
      class="tip"
      role="tooltip"
      style:top={executors.length > 0 ? `${(bar.lane + 1) * LANE_HEIGHT}px` : undefined}
    >
      <strong>{heading}</strong>
      <MetricList
        tasks={[task]}
        facts={{
          [t('Status')]: statusText(task.status, task.attempt),
          [t('Duration')]: formatDuration(durationOf([task], now)),
          [t('Locality')]: task.jvm?.locality ?? task.locality,
          ...(task.jvm && {
            [t('Host')]: task.jvm.host,
            [t('Garbage collection')]: formatDuration(task.jvm.gcTime),
            [t('Fetch wait')]: formatDuration(task.jvm.fetchWaitTime),
            [t('Scheduler delay')]: formatDuration(task.jvm.schedulerDelay),
          }),
          ...(task.speculative ? { [t('Speculative')]: t('a copy of a slow attempt') } : {}),
          ...(task.stageAttempt ? { [t('Stage attempt')]: String(task.stageAttempt) } : {}),
          ...(task.pythonStartTime ? { [t('Starting Python')]: formatDuration(task.pythonStartTime) } : {}),
          ...(task.injectedDelay ? { [t('Injected delay')]: formatDuration(task.injectedDelay) } : {}),
          ...(task.fetchRetries ? { [t('Fetch retries')]: String(task.fetchRetries) } : {}),
          ...(task.error ? { [t('Error')]: task.error } : {}),
        }}
      />
    </div>
  {/if}
</div>

<style>
  .timeline {
    position: relative;
    display: grid;
    grid-template-columns: auto minmax(0, 1fr);
    gap: 0.5rem;
    font-size: 0.6875rem;
  }
  .lanes {
    color: var(--muted);
  }
  svg {
    display: block;
    overflow: visible;
  }
  .plain {
    fill: currentColor;
  }
  .failed {
    fill: var(--danger);
  }
  .killed {
    fill: var(--line-strong);
  }
  .speculative {
    fill: var(--surface);
    stroke: currentColor;
    stroke-width: 1.5;
  }
  .delay {
    fill: var(--hatch);
  }
  .hatch {
    fill: var(--text);
    opacity: 0.55;
  }
  ul {
    display: flex;
    flex-wrap: wrap;
    grid-column: 1 / -1;
    gap: 0.2rem 0.75rem;
    margin: 0;
    padding: 0;
    color: var(--muted);
  }
  li {
    display: flex;
    align-items: center;
    gap: 0.3rem;
  }
  line {
    stroke: var(--line);
  }
  text {
    fill: var(--muted);
    text-anchor: middle;
  }
  .last {
    text-anchor: end;
  }
  .playhead,
  .chosen {
    fill: none;
    stroke: var(--text);
    stroke-width: 1.5;
  }
  .tip {
    position: absolute;
    z-index: 2;
    inset: calc(100% + 4px) 0 auto auto;
    width: min(100%, 22rem);
    padding: 0.6rem 0.75rem;
    border: 1px solid var(--line-strong);
    border-radius: var(--radius);
    background: var(--surface);
    box-shadow: var(--shadow);
    font-size: 0.8125rem;
    pointer-events: none;
  }
</style>
