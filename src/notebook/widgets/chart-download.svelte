<script lang="ts">
  import { chartPng, chartSvg } from './chart-image';
  import { FileJob } from './file-job.svelte';
  import { once } from './once';
  import { fileName, saveFile } from './save-file';

  let { title, figure }: { title: string; figure: HTMLElement } = $props();

  const job = new FileJob();
  const FORMATS: Record<string, () => Blob | Promise<Blob>> = {
    SVG: () => new Blob([chartSvg(figure)], { type: 'image/svg+xml' }),
    PNG: () => chartPng(figure),
  };

  function download(format: string): Promise<void> {
    return job.run(format, async () =>
      saveFile(fileName(title, format.toLowerCase()), await FORMATS[format]()),
    );
  }
</script>

<span class="buttons">
  {#each Object.keys(FORMATS) as format (format)}
    <button class="quiet" title="Download this chart as {format}" onclick={once(() => download(format))}>
      {format}
    </button>
  {/each}
</span>
{#if job.problem}<p class="note" role="alert">{job.problem}</p>{/if}

<style>
  .buttons {
    display: flex;
    float: right;
    margin: -0.1rem -0.45rem 0 0.5rem;
  }
  button.quiet {
    min-height: 1.5rem;
    color: var(--muted);
    font-size: 0.75rem;
  }
</style>
