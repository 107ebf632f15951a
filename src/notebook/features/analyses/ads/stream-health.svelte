<script lang="ts">
  import { rich, t } from '#messages';
  import type { StreamStatus } from '../../../../host/api';
  import { formatCount, formatDuration } from '../../../common/format';
  import { LOCALE } from '../../../common/language';
  import Chart from '../../../widgets/chart.svelte';
  import Disclosure from '../../../widgets/disclosure.svelte';
  import FigureList from '../../../widgets/figure-list.svelte';
  import Notice from '../../../widgets/notice.svelte';
  import { batchChart } from './charts';
  import { rowFigures } from '../shared/rows';
  import type { Figures } from '../../../widgets/sheet-files';
  import Rich from '../../../widgets/rich.svelte';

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
    <h3>{t('How it keeps up')}</h3>
    <FigureList
      small
      figures={{
        [t('Lines read')]: formatCount(status.position.lines),
        [t('Last batch')]: formatDuration(last.processingMs),
        [t('Waiting')]: formatCount(last.backlog),
        [t('Skipped')]: formatCount(skipped.count),
      }}
    />
    <Chart title={t('Input rate')} draw={(width) => batchChart(batches, 'inputRate', width)} {figures} />
    <Chart
      title={t('Processing time')}
      draw={(width) => batchChart(batches, 'processingMs', width)}
      {figures}
    />
    {#if last.backlog > 0}
      <Notice tone="info">
        <p>
          {t('The source is ahead. Back-pressure limits each batch, and the other lines wait their turn.')}
        </p>
      </Notice>
    {/if}
    {#if gaps.count > 0}
      <Notice tone="warning">
        <p>
          <Rich
            text={rich(
              '<strong>{count, plural, one {# gap} other {# gaps}}.</strong> The server did not resume, so events may be missing or repeated.',
              { count: gaps.count },
            )}
          />
        </p>
        {#each gaps.latest.toReversed().slice(0, 5) as { afterLine, time, reason } (afterLine)}
          {@const until = new Date(time).toLocaleString(LOCALE)}
          <p>
            {reason
              ? t('After line {afterLine, number}, until {until}. {reason}', { afterLine, until, reason })
              : t('After line {afterLine, number}, until {until}', { afterLine, until })}
          </p>
        {/each}
      </Notice>
    {/if}
    {#if skipped.count > 0}
      <Disclosure
        summary={t('The last {count, plural, one {# skipped line} other {# skipped lines}}', {
          count: skipped.latest.length,
        })}
      >
        <div class="stack">
          {#each skipped.latest.toReversed() as { line, text, reason }, i (i)}
            <div>
              <p class="note">{t('Line {line, number}. {reason}', { line, reason })}</p>
              <pre class="listing">{text}</pre>
            </div>
          {/each}
        </div>
      </Disclosure>
    {/if}
  </div>
{/if}
