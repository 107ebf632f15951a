<script lang="ts">
  import { t } from '#messages';
  import { withVariantText } from '../../../compare/variant-texts';
  import type { Position } from '../../../engine';
  import { keyColors } from '../../inspector/hot-keys';
  import RunDetails from '../../inspector/run-details.svelte';
  import { bytesIn } from '../../inspector/shuffle-layout';
  import type { CompareCellState } from '../../state/compare-cell-state.svelte';
  import CodeText from '../../widgets/code-text.svelte';
  import type { Column } from './columns';
  import { variantColor } from './variant-color';
  import VariantRun from './variant-run.svelte';
  import VariantTime from './variant-time.svelte';

  interface Props {
    cell: CompareCellState;
    columns: readonly Column[];
    /** The milliseconds of the longest run. */
    length: number;
    until?: number;
    timed: boolean;
    presenting: boolean;
  }

  let { cell, columns, length, until, timed, presenting }: Props = $props();

  const MOST_ABREAST = 4;
  let inspected = $state<number>();

  const stages = $derived(columns.map(({ measures }) => measures.shuffleStage));
  const scales = $derived({
    ms: length,
    bytes: Math.max(0, ...stages.map((stage) => bytesIn(stage?.flow?.bytes ?? []))),
    colors: keyColors(stages),
  });
  const slowest = $derived(
    Math.max(1, length, ...columns.flatMap(({ result }) => [result?.ms ?? 0, ...(result?.times ?? [])])),
  );
  const first = $derived(columns.find(({ result }) => result && !result.error)?.result);
  const many = $derived(columns.length > MOST_ABREAST);
  /** A slide has room for many variants only without their code and figures. */
  const brief = $derived(many && presenting);
  const abreast = $derived(
    brief ? Math.ceil(columns.length / Math.ceil(columns.length / 6)) : many ? 3 : columns.length,
  );

  function errorIn({ code, result }: Column): Position | undefined {
    const at = cell.errorAt ?? (cell.staleness === 'source' ? undefined : result?.error?.position);
    if (!at || !code) return undefined;
    const line = at.line - code.line;
    return line >= 1 && line <= code.text.split('\n').length ? { ...at, line } : undefined;
  }
</script>

<div
  class="columns"
  class:brief
  class:wrapped={abreast < columns.length}
  class:pictured={presenting && scales.bytes > 0}
  class:single={columns.length === 1}
  class:four={abreast === 4}
  style:--abreast={abreast}
>
  {#each columns as column, index (index)}
    {@const { name, code, records } = column}
    {@const stale = column.outdated || (!cell.run.running && Boolean(cell.staleness))}
    <div
      class="column"
      role="group"
      aria-label={t('Run of {name}', { name })}
      style:--color={variantColor(index)}
    >
      <header>
        <h3>{name}</h3>
        {#if column.result && records.jobs.length > 0 && !brief}
          <button
            class="quiet"
            aria-label={t('Inspect {name}', { name })}
            onclick={() => (inspected = index)}
          >
            {t('Inspect')}
          </button>
        {/if}
      </header>
      <div class="time" class:stale>
        {#if timed}<VariantTime {column} {first} most={slowest} {until} />{/if}
      </div>
      <div class="own-code">
        {#if code && !brief}
          {#key `${name} ${code.language}`}
            <CodeText
              narrow
              label={t('Code of {name}', { name })}
              hint={t('Only the shared code')}
              language={code.language}
              text={code.text}
              differing={code.differing}
              errorAt={errorIn(column)}
              onEdit={(text) =>
                column.code && cell.edit(withVariantText(cell.source, column.code.line, text))}
              onRun={() => cell.execute()}
            />
          {/key}
        {/if}
      </div>
      <VariantRun {column} {columns} color={variantColor(index)} {scales} {until} {stale} />
    </div>
  {/each}
</div>

{#if inspected !== undefined && columns[inspected]}
  {@const { name, records, now = 0 } = columns[inspected]}
  <RunDetails title={name} {records} {now} onclose={() => (inspected = undefined)} />
{/if}

<style>
  .columns {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    flex: 1;
    align-content: start;
    gap: 0.35rem 1.5rem;
  }
  /* On a slide, the pictures take the height that is left. */
  .pictured {
    grid-auto-rows: auto auto auto 1fr auto auto;
  }
  .column {
    display: grid;
    grid-row: span 6;
    grid-template-columns: minmax(0, 1fr);
    grid-template-rows: subgrid;
  }
  header {
    display: flex;
    align-items: start;
    justify-content: space-between;
    padding-top: 0.25rem;
    border-top: 3px solid var(--color);
  }
  h3 {
    font-size: var(--name-size, 1.05rem);
    overflow-wrap: anywhere;
  }
  header button {
    min-height: 1.5rem;
    margin-right: -0.45rem;
  }
  .time {
    margin-top: -0.35rem;
  }
  .own-code {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
  }
  /* On a phone, the result comes before the code. */
  @container (max-width: 34rem) {
    .own-code {
      order: 1;
      margin-bottom: 1rem;
    }
  }
  @container (min-width: 34rem) {
    .columns {
      grid-template-columns: repeat(min(var(--abreast), 2), minmax(0, 1fr));
    }
  }
  @container (min-width: 50rem) {
    .columns:not(.four) {
      grid-template-columns: repeat(var(--abreast), minmax(0, 1fr));
    }
    .single .column {
      grid-template-columns: minmax(0, 2fr) minmax(0, 1fr);
      column-gap: 2rem;
    }
    .single .column > :global(*) {
      grid-column: 1;
    }
    .single .column > header {
      grid-column: 1 / -1;
    }
    .single .column > :global(.figures) {
      grid-area: 3 / 2 / -1;
    }
  }
  @container (min-width: 64rem) {
    .four {
      grid-template-columns: repeat(4, minmax(0, 1fr));
    }
  }
  .brief {
    gap: 0.15rem 1.1rem;
    --diagram-height: 5rem;
    --name-size: 1rem;
    --time-size: 1.3rem;
    --label-size: 0.8125rem;
  }
  .wrapped:not(.brief) :global(.figures) {
    margin-bottom: 1rem;
  }
  .brief :global(:is(.figures, .keys)),
  .brief.wrapped :global(.timeline) {
    display: none;
  }
</style>
