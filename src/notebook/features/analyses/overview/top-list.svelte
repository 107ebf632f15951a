<script lang="ts">
  import { countOf, formatCount, valueText } from '../../../common/format';
  import BarList from '../../../widgets/bar-list.svelte';
  import Chart from '../../../widgets/chart.svelte';
  import { rowFigures, type Row } from '../shared/rows';

  /** The rows are those of overview_top for one kind, in order. */
  let { plural, noun, rows }: { plural: string; noun: string; rows: readonly Row[] } = $props();

  const SHOWN = 5;
  const measure = $derived(Number(rows[0].payments) > 0 ? 'payments' : 'views');
  const title = $derived(`Top ${plural} by ${measure}`);
  const bars = $derived(
    rows
      .slice(0, SHOWN)
      .filter((row, i) => i === 0 || row[measure])
      .map(({ id, name, revenue, views, [measure]: value }) => {
        const text = valueText(id);
        return {
          label: name === null ? (/^\d+$/.test(text) ? `${noun} ${text}` : text) : valueText(name),
          value: Number(value),
          note:
            measure === 'payments' && revenue !== null ? `worth ${formatCount(Number(revenue))}` : undefined,
          hint: `${noun} ${text}: ${countOf(Number(views), 'view')}`,
        };
      }),
  );
</script>

<Chart {title} figures={() => rowFigures(rows)}>
  <BarList label={title} {bars} most={bars[0].value} dense />
</Chart>
