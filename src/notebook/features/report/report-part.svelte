<script lang="ts">
  import { rich, t } from '#messages';
  import type { SqlResult } from '../../../host/api';
  import AnalysisResults from '../../cells/analysis-results.svelte';
  import ResultChart from '../../cells/chart/result-chart.svelte';
  import VariantBars from '../../cells/compare/variant-bars.svelte';
  import MarkdownCell from '../../cells/markdown-cell.svelte';
  import MarkdownLine from '../../cells/markdown-line.svelte';
  import { wordField, wordList } from '../../common/engine-text';
  import { joinSentences, valueText } from '../../common/format';
  import { parseChart } from '../../document/chart';
  import { inAxisOrder } from '../../document/chart-axis';
  import { formatsAt, orderedAt } from '../../document/display';
  import { parseKnob } from '../../document/knob';
  import type { Cell } from '../../document/notebook-file';
  import { parseQuestion } from '../../document/question';
  import { ordersRows } from '../../document/sql-text';
  import { describeParam, fieldText } from '../../state/parameters';
  import type { Workspace } from '../../state/workspace.svelte';
  import { provideChoices } from '../../widgets/choice.svelte';
  import DataTable from '../../widgets/data-table.svelte';
  import Lazy from '../../widgets/lazy.svelte';
  import RawRows from '../../widgets/raw-rows.svelte';
  import { getReport } from '../../widgets/report-context';
  import { resultColumns } from '../../widgets/table-column';
  import Warnings from '../../widgets/warnings.svelte';
  import type { ReportPart } from '../../document/report';
  import Rich from '../../widgets/rich.svelte';

  let { part, cells, workspace }: { part: ReportPart; cells: readonly Cell[]; workspace: Workspace } =
    $props();

  const mostRows = getReport()?.rawRows ? 1000 : 50;
  const { cell, index, result } = $derived(part);
  provideChoices({
    get: (key) => (cell.kind === 'task' ? cell.choices?.[key] : undefined),
    set: () => undefined,
  });

  /** Groups come in any order, unless the query asks for one. They read better by their first column, if that has an order. */
  function inReadingOrder({ rows, truncated }: SqlResult): SqlResult['rows'] {
    const order =
      !truncated &&
      /\bgroup\s+by\b/i.test(cell.source) &&
      !ordersRows(cell.source) &&
      inAxisOrder(rows.map(([first]) => valueText(first)));
    if (!order) return rows;
    const places = new Map(order.map((key, i) => [key, i]));
    return rows.toSorted((a, b) => (places.get(valueText(a[0])) ?? 0) - (places.get(valueText(b[0])) ?? 0));
  }
</script>

{#snippet output()}
  {#if cell.kind === 'input'}
    {@const { label, value } = parseKnob(cell.source)}
    <p class="note">
      <Rich
        text={rich('{label}: <b>{value}</b>', {
          label,
          value: typeof value === 'boolean' ? (value ? t('on') : t('off')) : String(value),
        })}
      />
    </p>
  {:else if cell.kind === 'question'}
    {@const { ask, options } = parseQuestion(cell.source)}
    <p><MarkdownLine source={ask} /></p>
    <ol>
      {#each options as option, i (i)}<li><MarkdownLine source={option} /></li>{/each}
    </ol>
  {:else if part.problem !== undefined}
    <!-- A message can quote the cell's text, or a row. -->
    <Warnings
      warnings={[
        joinSentences([
          t('This result is missing, because its cell failed.'),
          part.showsCode && part.problem,
        ]),
      ]}
    />
  {:else if !result}
    <p class="note">{t('This result is missing, because its cell has not run.')}</p>
  {:else if result.kind === 'lines'}
    <pre class="listing">{result.lines.join('\n')}</pre>
  {:else if result.kind === 'comparison'}
    <p>{wordField(result.comparison, 'verdict')}</p>
    <VariantBars rows={result.comparison.variants.map(({ name, ms }) => ({ name, ms }))} />
  {:else if result.kind === 'task'}
    {@const view = workspace.analyses[result.result.module]}
    {@const { param } = result.result}
    {@const warnings = wordList(result.result, 'warnings')}
    <p class="note">
      <Rich
        text={rich('<b>{title}.</b> {filters}', {
          title: view.title,
          filters: describeParam(param, view.fieldLabels).join(' · ') || t('No filters'),
        })}
      />
    </p>
    {#if warnings.length > 0 && (fieldText(param, 'excludeBots') || fieldText(param, 'excludeUsers'))}
      <RawRows label={t('The notes on {title}, which name users', { title: view.title })}>
        <Warnings {warnings} />
      </RawRows>
    {:else}
      <Warnings {warnings} />
    {/if}
    <div><AnalysisResults result={result.result} {workspace} /></div>
  {:else if cell.kind === 'chart'}
    <ResultChart
      spec={parseChart(part.ranSource ?? cell.source)}
      result={result.result}
      formatOf={formatsAt(cells, index)}
      ordered={orderedAt(cells, index)}
    />
  {:else}
    {@const { truncated } = result.result}
    {@const rows = inReadingOrder(result.result)}
    {#if result.printed?.length}<pre class="listing">{result.printed.join('\n')}</pre>{/if}
    <div class="report-table">
      <DataTable
        label={t('Result')}
        columns={resultColumns(result.result, formatsAt(cells, index))}
        rows={rows.slice(0, mostRows)}
        pageSize={mostRows}
      />
    </div>
    {#if truncated || rows.length > mostRows}
      {@const counts = { shown: Math.min(mostRows, rows.length), count: rows.length }}
      <p class="note">
        {truncated
          ? t('The first {shown} of more than {count, plural, one {# row} other {# rows}}.', counts)
          : t('The first {shown} of {count, plural, one {# row} other {# rows}}.', counts)}
      </p>
    {/if}
  {/if}
{/snippet}

{#if cell.kind === 'markdown'}
  <MarkdownCell source={cell.source} />
{:else}
  <section id={cell.id} class="stack {cell.kind}-part">
    {#if part.showsCode}<pre class="listing">{cell.source}</pre>{/if}
    {#if part.showsOutput}
      {#if part.stale}<Warnings
          warnings={[t('This result is out of date: its cell or its data changed after it ran.')]}
        />{/if}
      {@render output()}
      {@const after = cell.kind === 'task' && workspace.analyses[cell.module].afterReport}
      {#if after}<Lazy load={after} props={{ workspace }} />{/if}
    {/if}
  </section>
{/if}
