<script lang="ts">
  import { t } from '#messages';
  import { formatCount, valueText } from '../../../common/format';
  import BarList from '../../../widgets/bar-list.svelte';
  import Chart from '../../../widgets/chart.svelte';
  import { rowFigures, type Row } from '../shared/rows';

  /** The rows are those of overview_top for one kind, in order. */
  let { kind, rows }: { kind: 'product' | 'category' | 'page'; rows: readonly Row[] } = $props();

  const SHOWN = 5;
  const measure = $derived(Number(rows[0].payments) > 0 ? 'payments' : 'views');
  const title = $derived(
    t(
      'Top {kind, select, product {products} category {categories} other {pages}} by {measure, select, payments {payments} other {views}}',
      { kind, measure },
    ),
  );
  const bars = $derived(
    rows
      .slice(0, SHOWN)
      .filter((row, i) => i === 0 || row[measure])
      .map(({ id, name, revenue, views, [measure]: value }) => {
        const text = valueText(id);
        const subject = t('{kind, select, product {Product} category {Category} other {Page}} {id}', {
          kind,
          id: text,
        });
        return {
          label: name === null ? (/^\d+$/.test(text) ? subject : text) : valueText(name),
          value: Number(value),
          note:
            measure === 'payments' && revenue !== null
              ? t('worth {amount}', { amount: formatCount(Number(revenue)) })
              : undefined,
          hint: t('{subject}: {views, plural, one {# view} other {# views}}', {
            subject,
            views: Number(views),
          }),
        };
      }),
  );
</script>

<Chart {title} figures={() => rowFigures(rows)}>
  <BarList label={title} {bars} most={bars[0].value} dense />
</Chart>
