<script lang="ts">
  import type { ResultsProps } from '../../../state/analysis-view';
  import AdCharts from './ad-charts.svelte';
  import ResultTables from '../shared/result-tables.svelte';

  let { result }: ResultsProps = $props();

  const { ad_blacklist, ad_province_top3, ad_click_trend, ad_city_window } = $derived(result.tables);
</script>

<AdCharts tables={{ ad_blacklist, ad_province_top3, ad_click_trend, ad_city_window }} />
<ResultTables {result} />
