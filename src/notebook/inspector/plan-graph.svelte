<script lang="ts">
  import { t } from '#messages';
  import { operatorsOf, withoutExpressionIds, type LoggedPlan, type PlanOperator } from '../../engine';
  import { formatItems } from '../common/format';
  import FactTable from './fact-table.svelte';
  import GraphEdges from './graph-edges.svelte';
  import { layOutGraph } from './graph-layout';
  import { stageColor } from './metrics';
  import { adaptiveChange, adaptiveChanges, hotOperators, longestTiming, metricText } from './plan-facts';
  import { rowsText } from './run-words';

  let { plan }: { plan: LoggedPlan } = $props();

  const WIDTH = 250;
  const LINE_HEIGHT = 17;
  /** Laying out more takes seconds. */
  const MOST_DRAWN = 400;
  let chosen = $state.raw<PlanOperator>();

  function linesOf(operator: PlanOperator): string[] {
    const { rows, metrics = [] } = operator;
    const shown = [
      longestTiming(operator),
      ...metrics.filter(({ name }) => /^(data|spill) size$|of files read$/.test(name)),
    ];
    const change = adaptiveChange(operator);
    return [
      ...(rows === undefined ? [] : [rowsText(rows)]),
      ...shown.flatMap((metric) => (metric ? `${metric.name}: ${metricText(metric)}` : [])),
      ...(change ? [t('AQE {change}', { change })] : []),
    ];
  }

  const all = $derived(operatorsOf(plan).map(({ operator }) => operator));
  const operators = $derived(all.slice(0, MOST_DRAWN));
  const hot = $derived(hotOperators(all));
  const boxes = $derived(
    operators
      .map(linesOf)
      .map((lines) => ({ lines, width: WIDTH, height: LINE_HEIGHT * (lines.length + 1) + 12 })),
  );
  const edges = $derived(
    operators
      .flatMap(({ children }, to) =>
        children.toReversed().map((child) => ({ from: operators.indexOf(child), to })),
      )
      .filter(({ from }) => from >= 0),
  );
  const { width, height, corners, paths } = $derived(layOutGraph(new Map(boxes.entries()), edges, 'TB'));
  const shown = $derived(chosen && all.includes(chosen) ? chosen : ([...hot][0] ?? all[0]));
</script>

<div class="plan">
  <div class="graph" role="group" aria-label={t('Plan graph')}>
    <div style:width="{width}px" style:height="{height}px">
      <GraphEdges {width} {height} edges={paths.map((d) => ({ d }))} />
      {#each operators as operator, i (i)}
        {@const stageId = operator.stageIds?.[0] ?? operator.stage?.stageId}
        <button
          aria-pressed={operator === shown}
          class:hot={hot.has(operator)}
          style="left: {corners[i].x}px; top: {corners[i].y}px; width: {WIDTH}px; height: {boxes[i].height}px"
          style:line-height="{LINE_HEIGHT}px"
          style:border-left-color={stageId === undefined ? undefined : stageColor(stageId)}
          onclick={() => (chosen = operator)}
        >
          <b>
            {operator.name}{#if hot.has(operator)}<i>{t('hot')}</i>{/if}
          </b>
          {#each boxes[i].lines as line, n (n)}<span>{line}</span>{/each}
        </button>
      {/each}
    </div>
  </div>
  <div class="stack side">
    {#each adaptiveChanges(plan) as change (change)}<p class="note">{change}</p>{/each}
    {#if all.length > MOST_DRAWN}<p class="note">
        {t('Only {drawn} of {all, plural, one {# operator} other {# operators}} are drawn.', {
          drawn: MOST_DRAWN,
          all: all.length,
        })}
      </p>{/if}
    <h3>
      {shown.name}
      {#if shown.stageIds?.length}<span class="note">
          {t('in stage {ids}', { ids: formatItems(shown.stageIds.map(String)) })}
        </span>{/if}
    </h3>
    {#if shown.detail.trim()}<code>{withoutExpressionIds(shown.detail).trim()}</code>{/if}
    {#if shown.metrics?.length}
      <FactTable
        label={t('Operator metrics')}
        headings={[t('Over all tasks'), t('Total')]}
        rows={shown.metrics.map((metric) => [metric.name, metricText(metric)])}
      />
    {/if}
  </div>
</div>

<style>
  .plan {
    display: flex;
    flex-wrap: wrap-reverse;
    align-items: end;
    gap: 1rem;
  }
  .graph {
    flex: 2 1 22rem;
    min-width: 0;
    padding: 0.75rem;
    overflow-x: auto;
    border-radius: var(--radius);
    background: var(--wash);
  }
  .graph > div {
    position: relative;
    margin: auto;
  }
  .side {
    position: sticky;
    top: 0.5rem;
    flex: 1 1 16rem;
    min-width: 0;
    overflow-wrap: anywhere;
  }
  button {
    position: absolute;
    display: block;
    min-height: 0;
    padding: 0 0.55rem;
    border-left-width: 4px;
    color: var(--muted);
    font-size: 0.75rem;
    font-weight: 400;
    text-align: left;
  }
  b,
  button span {
    display: block;
    overflow: hidden;
    text-overflow: ellipsis;
    white-space: nowrap;
  }
  b {
    color: var(--text);
  }
  i {
    float: right;
    color: var(--danger);
    font-style: normal;
  }
  .hot {
    background: var(--danger-wash);
  }
  [aria-pressed='true'] {
    box-shadow: 0 0 0 2px var(--accent);
  }
  code {
    font-size: 0.75rem;
  }
</style>
