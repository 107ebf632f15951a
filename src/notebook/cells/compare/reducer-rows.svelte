<script lang="ts">
  import type { StageBalance } from '../../../host/api';
  import { countOf, formatCount } from '../../common/format';

  let { stage, most, color }: { stage: StageBalance; most: number; color: string } = $props();

  const MOST_BARS = 100;
  const noun = $derived(stage.reads === 'shuffle' ? 'reducer' : 'task');
  const step = $derived(Math.ceil(stage.rows.length / MOST_BARS));
  // A bar for several tasks shows the largest, so that a straggler cannot hide.
  const bars = $derived(
    Array.from({ length: Math.ceil(stage.rows.length / step) }, (_, i) => {
      const own = stage.rows.slice(i * step, (i + 1) * step);
      const rows = Math.max(...own);
      return { rows, title: `Partition ${i * step + own.indexOf(rows)}: ${countOf(rows, 'row')}` };
    }),
  );
</script>

<div class="chart">
  <p title={stage.name}>Rows per {noun} in stage {stage.stageId}, {stage.name}</p>
  <div class="axis"><span>{formatCount(most)}</span><span>0</span></div>
  <div
    class="bars"
    class:dense={bars.length > 40}
    role="img"
    aria-label="The largest of {countOf(stage.rows.length, noun)} read {countOf(stage.largestRows, 'row')}"
  >
    {#each bars as { rows, title }, i (i)}
      <span {title}>
        <i style:height={rows > 0 ? `max(1px, ${(100 * rows) / most}%)` : 0} style:background={color}></i>
      </span>
    {/each}
  </div>
  <span class="count">
    {countOf(stage.rows.length, noun)}{step > 1 ? `; a bar is the largest of ${step}` : ''}
  </span>
</div>

<style>
  .chart {
    display: grid;
    grid-template-columns: auto minmax(0, 1fr);
    align-content: start;
    gap: 0.25rem 0.5rem;
    color: var(--muted);
    font-size: 0.6875rem;
  }
  p {
    grid-column: 1 / -1;
    overflow: hidden;
    font-size: 0.75rem;
    text-overflow: ellipsis;
    white-space: nowrap;
  }
  .axis {
    display: grid;
    align-content: space-between;
    line-height: 1;
    text-align: right;
  }
  .bars {
    display: flex;
    gap: 2px;
    height: 52px;
    border-top: 1px dotted var(--line);
    border-bottom: 1px solid var(--line-strong);
  }
  .dense {
    gap: 0;
  }
  .bars span {
    display: flex;
    flex: 1;
    align-items: end;
    max-width: 3rem;
  }
  i {
    flex: 1;
  }
  .count {
    grid-column: 2;
  }
</style>
