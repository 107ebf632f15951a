<script lang="ts">
  import { t } from '#messages';
  import type { Formats } from '../../../export/value-format';
  import type { ExportSource } from '../../../host/api';
  import DownloadButtons, { type FileMakers } from '../../widgets/download-buttons.svelte';
  import { getEngine } from '../../widgets/engine-context';

  let { name, source, formats }: { name: string; source: ExportSource; formats?: Formats } = $props();

  const engine = getEngine();

  function maker(format: 'csv' | 'xlsx' | 'parquet'): FileMakers[string] {
    return async (signal) => (await engine).exportRows($state.snapshot(source), format, { signal, formats });
  }
</script>

<DownloadButtons
  title={name}
  lead={t('Download all rows')}
  slow
  makers={{ CSV: maker('csv'), XLSX: maker('xlsx'), Parquet: maker('parquet') }}
/>
