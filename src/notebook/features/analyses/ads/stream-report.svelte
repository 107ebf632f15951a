<!-- The ad stream as it stands, for a report. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import { t } from '#messages';
  import { wordField } from '../../../common/engine-text';
  import type { Workspace } from '../../../state/workspace.svelte';
  import { choice } from '../../../widgets/choice.svelte';
  import { getReport } from '../../../widgets/report-context';
  import AdCharts from './ad-charts.svelte';
  import { STREAM_DAY } from './figures';
  import { LiveStream } from './live-stream.svelte';

  let { workspace }: { workspace: Workspace } = $props();

  const stream = new LiveStream(
    untrack(() => workspace),
    choice(STREAM_DAY),
  );
  getReport()?.waitFor(stream.refresh());
</script>

{#if stream.status && stream.tables}
  <h3>{t('The live stream')}</h3>
  <p class="note">{t('{source}.', { source: wordField(stream.status.source, 'description') })}</p>
  <AdCharts tables={stream.tables} days={stream.tables.days} />
{/if}
