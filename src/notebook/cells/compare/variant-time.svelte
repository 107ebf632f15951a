<script lang="ts">
  import { t } from '#messages';
  import { clearlyFaster, roundedRatio } from '../../../compare/verdict';
  import type { VariantResult } from '../../../host/api';
  import { wordField } from '../../common/engine-text';
  import { formatDuration, formatItems } from '../../common/format';
  import type { Column } from './columns';

  interface Props {
    column: Column;
    /** The variant that the others are measured against. */
    first?: VariantResult;
    /** The milliseconds of a full bar. */
    most: number;
    /** For a replay: the milliseconds from the start that are drawn. */
    until?: number;
  }

  let { column, first, most, until }: Props = $props();

  const { result, now, measures } = $derived(column);
  const ms = $derived(result?.ms ?? undefined);
  const times = $derived(result?.times ?? []);
  const [remark, tone] = $derived.by((): [string?, string?] => {
    if (now !== undefined) return [t('running')];
    if (!result || ms === undefined) return [];
    if (times.length === 0) return [t('warm-up')];
    if (result.sameResult === false) return [t('different result'), 'warning'];
    if (!first?.ms || first === result) return [];
    if (clearlyFaster(times, first.times))
      return [t('{ratio}× as fast', { ratio: roundedRatio(first.ms / ms) }), 'faster'];
    return clearlyFaster(first.times, times)
      ? [t('{ratio}× as long', { ratio: roundedRatio(ms / first.ms) })]
      : [];
  });
  const drawn = $derived(Math.min(ms ?? (now ? measures.runMs : 0), until ?? Infinity));
  const percent = (value: number): string => `${Math.min(100, (100 * value) / most)}%`;
  const definition = $derived(
    times.length > 1
      ? t('The median of {times}. The line spans them.', { times: formatItems(times.map(formatDuration)) })
      : t('One run, so the time is rough.'),
  );
</script>

<div title={ms === undefined ? undefined : definition}>
  <p>
    <b>
      {result?.error ? t('Failed') : ms === undefined && !now ? '–' : formatDuration(ms ?? measures.runMs)}
    </b>
    {#if remark}<span class="remark {tone}" title={result?.difference && wordField(result, 'difference')}>
        {remark}
      </span>{/if}
  </p>
  <div class="track">
    <span class="bar" style:width={percent(drawn)}></span>
    {#if times.length > 1 && until === undefined}
      {@const least = Math.min(...times)}
      <span class="spread" style:left={percent(least)} style:width={percent(Math.max(...times) - least)}
      ></span>
    {/if}
  </div>
</div>

<style>
  p {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: 0 0.6rem;
  }
  b {
    font-size: var(--time-size, 1.6rem);
    font-weight: 650;
    line-height: 1.25;
  }
  .remark {
    padding: 0.05em 0.55em;
    border-radius: 1em;
    background: var(--wash);
    color: var(--muted);
    font-size: var(--label-size, 0.875rem);
    font-weight: 600;
    white-space: nowrap;
  }
  .faster {
    background: var(--accent-text);
    color: var(--on-accent);
  }
  .warning {
    background: var(--warning-wash);
    color: var(--warning);
  }
  .track {
    position: relative;
    height: 0.6rem;
    border-radius: 3px;
    background: var(--wash);
  }
  .track span {
    position: absolute;
  }
  .bar {
    height: 100%;
    border-radius: 3px;
    background: var(--color);
  }
  .spread {
    top: 20%;
    height: 60%;
    border-inline: 1px solid var(--text);
    background: linear-gradient(var(--text), var(--text)) center / 100% 1px no-repeat;
  }
</style>
