<script lang="ts">
  import { t } from '#messages';
  import { formatCount, formatShare, joinSentences } from '../../../common/format';
  import { groupBy } from '../../../../engine';
  import type { ResultsProps } from '../../../state/analysis-view';
  import { fieldText } from '../../../state/parameters';
  import ChoiceButtons from '../../../widgets/choice-buttons.svelte';
  import type { Figure } from '../../../widgets/figure';
  import FigureList from '../../../widgets/figure-list.svelte';
  import { once } from '../../../widgets/once';
  import SankeyChart from '../../../widgets/sankey-chart.svelte';
  import type { FlowNode } from '../../../widgets/sankey-graph';
  import { OTHER_COLOR, SERIES_COLORS } from '../../../widgets/series';
  import { choose } from '../shared/choose';
  import ResultTables from '../shared/result-tables.svelte';
  import { pageLabel } from '../shared/page-label';
  import { sumOf } from '../shared/segments';
  import { busiestPages, flowOf, type PathNode } from './flow';
  import { choice } from '../../../widgets/choice.svelte';
  import { rowFigures } from '../shared/rows';

  let { result, cell }: ResultsProps = $props();

  const MOST_STEPS = 20;
  const KEPT = [5, 10, 20];
  const NODE_ROOM = 36;
  const pagesKept = choice('pages', String(KEPT[0]));
  const kept = $derived(KEPT.find((count) => String(count) === pagesKept.value) ?? KEPT[0]);

  const edges = $derived(result.tables.path_edge);
  const start = $derived(fieldText(result.param, 'start'));
  const drawn = $derived(edges.filter(({ step }) => Number(step) <= MOST_STEPS));
  const flow = $derived(flowOf(drawn, kept));
  const pages = $derived(busiestPages(flow));
  const columns = $derived([...groupBy(flow.nodes, ({ column }) => column).values()]);
  const title = $derived(
    start
      ? t('Where sessions go from {page}', { page: pageLabel(start) })
      : t('Where sessions go from their first page'),
  );
  const note = $derived(
    joinSentences([
      t('A band is as wide as its sessions. Views of one page in a row count once.'),
      cell && t('Click a page to start from it.'),
      drawn.length < edges.length &&
        t('The first {count} steps are drawn, and the table has them all.', { count: MOST_STEPS }),
    ]),
  );

  const startFrom = once((page: string) => cell && choose(cell, 'start', page));

  function look(node: PathNode): FlowNode {
    if (node.kind === 'exit')
      return { label: t('Left'), color: 'color-mix(in srgb, var(--danger) 60%, var(--page))', faint: true };
    if (node.kind === 'other')
      return {
        label: t('{count, plural, one {# other page} other {# other pages}}', { count: node.pages }),
        color: OTHER_COLOR,
      };
    const { page } = node;
    return {
      label: pageLabel(page),
      color: SERIES_COLORS[pages.indexOf(page)] ?? 'var(--muted)',
      action:
        cell && page !== start
          ? { label: t('Start from this page'), run: () => void startFrom(page) }
          : undefined,
    };
  }

  const figures = $derived.by(() => {
    const steps = groupBy(edges, ({ step }) => Number(step));
    const all = sumOf(steps.get(1) ?? [], 'sessions');
    const onward = (step: number): number =>
      sumOf(steps.get(step)?.filter(({ to_page }) => to_page !== null) ?? [], 'sessions');
    const share = (sessions: number, definition: string): Figure => ({
      value: formatShare(sessions / all),
      definition,
    });
    const last = Math.max(1, onward(steps.size) > 0 ? steps.size : steps.size - 1);
    return {
      [t('Sessions')]: {
        value: formatCount(all),
        definition: start
          ? t('Sessions that saw the start page. A path begins at their first view of it.')
          : t('Sessions that saw any page.'),
      },
      [t('Went no further')]: share(
        all - onward(1),
        t('The share of these sessions that saw no other page after the one at which their path begins.'),
      ),
      [t('Took {count, plural, one {# step} other {# steps}}', { count: last })]: share(
        onward(last),
        t(
          'The share of these sessions that moved to another page at least {count, plural, one {# time} other {# times}}.',
          { count: last },
        ),
      ),
    };
  });
</script>

{#if edges.length === 0}
  <p class="empty">
    <strong>{start ? t('No session saw “{start}”.', { start }) : t('No session saw a page.')}</strong>
    {start
      ? t('Choose another start page, or widen the filters.')
      : t('Widen or clear the filters, or import a log with pages.')}
  </p>
{:else}
  <div class="stack">
    <div class="toolbar">
      <FigureList {figures} />
      {#if kept > KEPT[0] || flow.nodes.some(({ kind }) => kind === 'other')}
        <ChoiceButtons
          label={t('Pages in each step')}
          choices={KEPT.map((value) => ({ value, label: String(value) }))}
          value={kept}
          onchange={(value) => (pagesKept.value = String(value))}
        />
      {/if}
    </div>
    <SankeyChart
      {title}
      {note}
      nodes={flow.nodes.map(look)}
      links={flow.links}
      amount={(count) => t('{count, plural, one {# session} other {# sessions}}', { count })}
      figures={() => rowFigures(edges)}
      columns={columns.map((_, step) => (step === 0 ? t('Start') : t('Step {step}', { step })))}
      height={Math.max(430, NODE_ROOM * Math.max(...columns.map(({ length }) => length)))}
    />
    <ResultTables {result} />
  </div>
{/if}

<style>
  .toolbar {
    justify-content: space-between;
  }
</style>
