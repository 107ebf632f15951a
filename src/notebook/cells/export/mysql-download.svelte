<script lang="ts">
  import type { TaskResult } from '../../../host/api';
  import { getEngine } from '../../widgets/engine-context';
  import { FileJob } from '../../widgets/file-job.svelte';
  import { once } from '../../widgets/once';
  import { fileName, saveFile } from '../../widgets/save-file';

  let { result }: { result: TaskResult } = $props();

  const engine = getEngine();
  const job = new FileJob();

  function download(): Promise<void> {
    const { taskId, module } = result;
    return job.run('Writing the dump', async (signal) => {
      const dump = await (await engine).exportMysql(taskId, { signal });
      saveFile(fileName(`task ${taskId} ${module}`, 'sql'), dump);
    });
  }
</script>

<div class="note controls">
  {#if job.problem}<span class="problem" role="alert">{job.problem}</span>{/if}
  {#if job.activity}
    <span role="status">{job.activity}…</span>
    <button class="quiet" aria-label="Stop the download" onclick={() => job.stop()}>Stop</button>
  {:else}
    <button
      class="quiet"
      title="Every result table of task {result.taskId}, as a SQL dump"
      onclick={once(download)}
    >
      Download for MySQL
    </button>
  {/if}
</div>

<style>
  .controls {
    text-align: end;
  }
  .problem {
    color: var(--danger);
  }
</style>
