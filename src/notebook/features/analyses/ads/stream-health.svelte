<script lang="ts">
  import type { StreamStatus } from '../../../../host/api';
  import { countOf, formatCount, formatDuration } from '../../../common/format';
  import Chart from '../../../widgets/chart.svelte';
  import Disclosure from '../../../widgets/disclosure.svelte';
  import FigureList from '../../../widgets/figure-list.svelte';
  import Notice from '../../../widgets/notice.svelte';
  import { batchChart } from './charts';
  import { rowFigures } from '../shared/rows';
  import type { Figures } from '../../../widgets/sheet-files';

  let { status }: { status: StreamStatus } = $props();

  // Each poll brings a new object. Redrawing only for a new batch lets a tooltip stay.
  const history = $derived(JSON.stringify(status.batches));
  const batches = $derived(JSON.parse(history) as StreamStatus['batches']);
  const last = $derived(batches.at(-1));
  const { skipped, gaps } = $derived(status);
  const figures = (): Figures => rowFigures(batches.map((batch) => ({ ...batch })));
</script>

{#if last}
  <div class="card stack">
    <h3>How it keeps up</h3>
    <FigureList
      small
      figures={{
        'Lines read': formatCount(status.position.lines),
        'Last batch': formatDuration(last.processingMs),
        Waiting: formatCount(last.backlog),
        Skipped: formatCount(skipped.count),
      }}
    />
    <Chart title="Input rate" draw={(width) => batchChart(batches, 'inputRate', width)} {figures} />
    <Chart title="Processing time" draw={(width) => batchChart(batches, 'processingMs', width)} {figures} />
    {#if last.backlog > 0}
      <Notice tone="info">
        <p>The source is ahead. Back-pressure limits each batch, and the other lines wait their turn.</p>
      </Notice>
    {/if}
    {#if gaps.count > 0}
      <Notice tone="warning">
        <p>
          <strong>{countOf(gaps.count, 'gap')}.</strong> The server did not resume, so events may be missing or
          repeated.
        </p>
        {#each gaps.latest.toReversed().slice(0, 5) as { afterLine, time, reason } (afterLine)}
          <p>
            After line {formatCount(afterLine)}, until {new Date(time).toLocaleString()}{reason
              ? `. ${reason}`
              : ''}
          </p>
        {/each}
      </Notice>
    {/if}
    {#if skipped.count > 0}
      <Disclosure summary="The last {countOf(skipped.latest.length, 'skipped line')}">
        <div class="stack">
          {#each skipped.latest.toReversed() as { line, text, reason }, i (i)}
            <div>
              <p class="note">Line {formatCount(line)}. {reason}</p>
              <pre class="listing">{text}</pre>
            </div>
          {/each}
        </div>
      </Disclosure>
    {/if}
  </div>
{/if}
