<!-- All the result tables of an analysis run, in one file. -->
<script lang="ts">
  import { t } from '#messages';
  import type { TaskResult } from '../../../host/api';
  import DownloadButtons from '../../widgets/download-buttons.svelte';
  import { getEngine } from '../../widgets/engine-context';

  let { result }: { result: TaskResult } = $props();

  const engine = getEngine();
  const { taskId } = $derived(result);
</script>

<div>
  <DownloadButtons
    title={t('task {taskId}', { taskId })}
    lead={t('Download all its tables')}
    slow
    makers={{
      XLSX: async (signal) => (await engine).exportTask(taskId, 'xlsx', { signal }),
      MySQL: async (signal) => (await engine).exportMysql(taskId, { signal }),
    }}
  />
</div>

<style>
  div {
    text-align: right;
  }
</style>
