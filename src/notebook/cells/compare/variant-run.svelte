<script lang="ts">
  import { rich, t } from '#messages';
  import { ratioFigure } from '../../../engine';
  import { formatDuration } from '../../common/format';
  import { hotTaskColors } from '../../inspector/hot-keys';
  import ShuffleDiagram from '../../inspector/shuffle-diagram.svelte';
  import TaskTimeline from '../../inspector/task-timeline.svelte';
  import { spanOf } from '../../state/run-log';
  import Notice from '../../widgets/notice.svelte';
  import type { Column } from './columns';
  import CountedFigures from './counted-figures.svelte';
  import Rich from '../../widgets/rich.svelte';

  interface Props {
    column: Column;
    columns: readonly Column[];
    color: string;
    /** The scales and the hot keys' colours that all columns share. */
    scales: { ms: number; bytes: number; colors: ReadonlyMap<string, string> };
    until?: number;
    stale: boolean;
  }

  let { column, columns, color, scales, until, stale }: Props = $props();

  const { records, result, now, measures } = $derived(column);
  const { shuffleStage: stage, balance, longestMs } = $derived(measures);
  const start = $derived(spanOf([...records.jobs, ...records.tasks]).start);
  const taskColors = $derived(stage && hotTaskColors(stage, records.tasks, scales.colors));
  const absence = $derived.by(() => {
    if (now !== undefined) return t('No reducer has started yet.');
    // Runs that were stored before stages recorded their flow have shuffles and no picture.
    return result && !result.error && result.shuffleRows === 0 ? t('Nothing is shuffled.') : '';
  });
</script>

{#snippet b(text: string)}<b>{text}</b>{/snippet}

<div class="picture" class:stale>
  {#if result?.error}
    <Notice tone={result.expectedToFail ? 'info' : 'error'}>
      <p>
        <strong>
          {result.expectedToFail
            ? t('{name} failed, as expected.', { name: column.name })
            : t('{name} failed.', { name: column.name })}
        </strong>
        {result.error.message}
      </p>
    </Notice>
  {:else if stage?.flow}
    <ShuffleDiagram
      {stage}
      flow={stage.flow}
      tasks={records.tasks}
      {color}
      at={until === undefined ? now : start + until}
      fullBytes={scales.bytes}
      colors={scales.colors}
    />
  {:else if scales.bytes > 0}
    <p class="note absent">{absence}</p>
  {/if}
</div>
<div class="timeline" class:stale>
  {#if records.tasks.length > 0}
    <TaskTimeline {records} now={now ?? 0} length={scales.ms} {color} {taskColors} {until} />
  {/if}
</div>
<div class="figures" class:stale>
  {#if result && records.tasks.length > 0}
    <p class="note">
      <span title={t('The longest attempt at any task')}>
        <Rich text={rich('Longest task: <b>{time}</b>', { time: formatDuration(longestMs) })} {b} />
      </span>
      {#if stage && stage.taskCount > 1 && balance.largest > 0}
        <span
          title={t(
            'It read {rows, plural, one {# row} other {# rows}}. The median is that of the other reducers with rows.',
            { rows: balance.largest },
          )}
        >
          <Rich
            text={balance.ratio === undefined
              ? rich('Largest reducer: <b>all rows in one task</b>')
              : rich('Largest reducer: <b>{times}× the median</b>', { times: ratioFigure(balance.ratio) })}
            {b}
          />
        </span>
      {:else if result.shuffleRows > 0}
        <span title={t('Written to shuffle blocks')}>
          <Rich
            text={rich('Shuffled: <b>{rows, plural, one {# row} other {# rows}}</b>', {
              rows: result.shuffleRows,
            })}
            {b}
          />
        </span>
      {/if}
    </p>
  {/if}
  <CountedFigures {column} {columns} />
</div>

<style>
  .picture {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
  }
  .absent {
    display: grid;
    place-content: center;
    min-height: calc(var(--diagram-height, 11rem) + 1.1rem);
    border: 1px dashed var(--line);
    border-radius: var(--radius);
  }
  .figures {
    display: grid;
    align-content: start;
    gap: 0.25rem;
  }
  .figures p {
    display: flex;
    flex-wrap: wrap;
    justify-content: space-between;
    gap: 0 0.75rem;
    font-size: 0.75rem;
  }
  b {
    color: var(--text);
  }
</style>
