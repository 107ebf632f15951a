<script lang="ts">
  import type { ExportFormat, ExportSource } from '../../../host/api';
  import { getEngine } from '../../widgets/engine-context';
  import { FileJob } from '../../widgets/file-job.svelte';
  import { once } from '../../widgets/once';
  import { fileName, saveFile } from '../../widgets/save-file';

  let { name, source }: { name: string; source: ExportSource } = $props();

  const FORMATS = [
    ['csv', 'CSV'],
    ['parquet', 'Parquet'],
  ] as const;
  const engine = getEngine();
  const job = new FileJob();

  function download(format: ExportFormat, label: string): Promise<void> {
    return job.run(`Writing ${label}`, async (signal) => {
      const file = await (await engine).exportRows($state.snapshot(source), format, { signal });
      saveFile(fileName(name, format), file);
    });
  }
</script>

<span class="note" role="group" aria-label="Download {name}">
  {#if job.activity}
    <span role="status">{job.activity}…</span>
    <button class="quiet" aria-label="Stop the download" onclick={() => job.stop()}>Stop</button>
  {:else}
    Download all rows
    {#each FORMATS as [format, label] (format)}
      <button class="quiet" onclick={once(() => download(format, label))}>{label}</button>
    {/each}
  {/if}
  {#if job.problem}<span class="problem" role="alert">{job.problem}</span>{/if}
</span>

<style>
  .problem {
    display: block;
    color: var(--danger);
  }
</style>
