<script lang="ts">
  import { t } from '#messages';
  import { wordList } from '../../common/engine-text';
  import { formatItems } from '../../common/format';
  import type { SparkJob } from '../../../host/api';
  import { toProblem } from '../../common/problem';
  import { parseNotebook } from '../../document/notebook-file';
  import { sparkCells } from '../../document/spark-cells';
  import { inFormWords } from '../../state/parameters';
  import { FileJob } from '../../widgets/file-job.svelte';
  import Modal from '../../widgets/modal.svelte';
  import Notice from '../../widgets/notice.svelte';
  import { once } from '../../widgets/once';
  import { saveFile } from '../../widgets/save-file';
  import Warnings from '../../widgets/warnings.svelte';
  import type { SparkSubject } from './spark-subject';

  let { subject, onclose }: { subject: SparkSubject; onclose: () => void } = $props();

  const copying = new FileJob();
  let cellNotes = $state.raw<string[]>([]);
  const fieldLabels = $derived(
    'cells' in subject ? {} : subject.workspace.analyses[subject.request.module].fieldLabels,
  );
  const streams = $derived(!('cells' in subject) && subject.request.stream !== undefined);
  const writing = write();

  async function write(): Promise<SparkJob> {
    const engine = await subject.workspace.engine;
    if (!('cells' in subject)) return engine.sparkJob(subject.request);
    const { request, notes } = sparkCells(parseNotebook(subject.text, subject.workspace.analysisNames).cells);
    cellNotes = notes;
    return engine.sparkJob(request);
  }

  function saveCopy(table: string): Promise<void> {
    return copying.run(t('Writing {table}.parquet', { table }), async (signal) => {
      const engine = await subject.workspace.engine;
      saveFile(`${table}.parquet`, await engine.exportRows({ table }, 'parquet', { signal }));
    });
  }

  function close(): void {
    copying.stop();
    onclose();
  }
</script>

<Modal title={t('Run on Spark')} width="52rem" onclose={close}>
  <div class="stack">
    <p class="note">
      {#if streams}
        {t(
          "A Structured Streaming job with this stream's SQL and ban rule. It reads a Kafka topic, and keeps the ad tables current in MySQL. Its first lines say how to submit it.",
        )}
      {:else}
        {t(
          'A PySpark 4 job with the SQL and the settings that run here. It reads files as your import did, so you can work on a sample here and run on everything there.',
        )}
      {/if}
    </p>
    {#await writing}
      <p class="empty" role="status">{t('Writing the job…')}</p>
    {:then job}
      {@const { script, copies, inputs } = job}
      <Warnings warnings={[...cellNotes, ...wordList(job, 'notes')]} />
      <div class="files">
        <button
          class="primary"
          onclick={once(() => saveFile('job.py', new Blob([script], { type: 'text/x-python' })))}
        >
          {t('Download job.py')}
        </button>
        {#each copies as table (table)}
          <button disabled={copying.activity !== undefined} onclick={once(() => saveCopy(table))}>
            {t('Download {table}.parquet', { table })}
          </button>
        {/each}
        <span class="note" role="status">{copying.activity && `${copying.activity}…`}</span>
      </div>
      {#if copying.problem}<Notice tone="error"><p>{copying.problem}</p></Notice>{/if}
      {#if !streams}<pre>spark-submit job.py --out results</pre>{/if}
      {#if inputs.length > 0}
        <p class="note">
          {t('It looks for these files beside itself. A flag gives it others, on a disk, HDFS or S3.')}
        </p>
        <dl>
          {#each inputs as { flag, paths } (flag)}
            <dt>
              {paths.length > 3
                ? t('{paths} and {count} more', {
                    paths: formatItems(paths.slice(0, 3)),
                    count: paths.length - 3,
                  })
                : formatItems(paths)}
            </dt>
            <dd><code>{flag}PATH</code></dd>
          {/each}
        </dl>
      {/if}
      <!-- svelte-ignore a11y_no_noninteractive_tabindex -->
      <pre class="script" role="region" aria-label="job.py" tabindex="0">{script}</pre>
    {:catch error}
      <Notice tone="error"><p>{inFormWords(toProblem(error), fieldLabels).message}</p></Notice>
      <Warnings warnings={cellNotes} />
    {/await}
  </div>
</Modal>

<style>
  .files {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: 0.5rem;
  }
  dl {
    display: grid;
    grid-template-columns: auto auto;
    justify-content: start;
    gap: 0.2rem 1.5rem;
    margin: 0;
    font-size: 0.8125rem;
    overflow-wrap: anywhere;
  }
  dd {
    margin: 0;
  }
  pre {
    padding: 0.6rem 0.8rem;
    border: 1px solid var(--line);
    border-radius: var(--radius);
    background: var(--wash);
    font-size: 0.8125rem;
  }
  .script {
    max-height: 20rem;
    overflow: auto;
    white-space: pre;
  }
</style>
