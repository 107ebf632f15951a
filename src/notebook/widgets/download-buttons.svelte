<!-- A button for each format that something can be downloaded in. -->
<script lang="ts" module>
  /** By the label of its button, which gives the file's extension. */
  export type FileMakers = Record<string, (signal: AbortSignal) => Blob | Promise<Blob>>;
</script>

<script lang="ts">
  import { t } from '#messages';
  import { downloadName, providedSubject } from './download-subject';
  import { FileJob } from './file-job.svelte';
  import { once } from './once';
  import { getReport } from './report-context';
  import { saveFile } from './save-file';

  interface Props {
    title: string;
    makers: FileMakers;
    /** Stands before the buttons. */
    lead?: string;
    /** Whether making a file takes long enough to need a way to stop it. */
    slow?: boolean;
  }

  let { title, makers, lead, slow = false }: Props = $props();

  const subject = providedSubject();
  const job = new FileJob();

  function download(label: string): Promise<void> {
    const name = downloadName(subject?.(), title, label === 'MySQL' ? 'sql' : label.toLowerCase());
    return job.run(t('Writing {format}', { format: label }), async (signal) =>
      saveFile(name, await makers[label](signal)),
    );
  }
</script>

{#if !getReport()}
  <span class="downloads note" class:led={lead} role="group" aria-label={t('Download {title}', { title })}>
    {#if slow && job.activity}
      <span role="status">{job.activity}…</span>
      <button class="quiet" aria-label={t('Stop the download')} onclick={() => job.stop()}>
        {t('Stop')}
      </button>
    {:else}
      {lead}
      {#each Object.keys(makers) as label (label)}
        <button
          class="quiet"
          title={t('Download as {format}', { format: label })}
          onclick={once(() => download(label))}
        >
          {label}
        </button>
      {/each}
    {/if}
    {#if job.problem}<span role="alert">{job.problem}</span>{/if}
  </span>
{/if}

<style>
  .downloads {
    display: inline-flex;
    flex-wrap: wrap;
    align-items: center;
  }

  .downloads:not(.led) button {
    min-height: 1.5rem;
    padding-inline: 0.3rem;
    color: var(--muted);
    font-size: 0.75rem;
  }

  .led {
    column-gap: 0.15rem;
  }

  [role='alert'] {
    color: var(--danger);
  }

  @media print {
    .downloads {
      display: none;
    }
  }
</style>
