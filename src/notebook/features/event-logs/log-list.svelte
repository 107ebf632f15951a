<script lang="ts">
  import { rich, t } from '#messages';
  import type { EventLogSummary } from '../../../host/api';
  import { formatDuration } from '../../common/format';
  import { toProblem } from '../../common/problem';
  import { eventLogLink, lessonNotebook, notebookLink } from '../../common/route';
  import { tasksText } from '../../inspector/run-words';
  import type { EventLogOpener } from '../../state/event-log-opener.svelte';
  import type { Workspace } from '../../state/workspace.svelte';
  import Modal from '../../widgets/modal.svelte';
  import Notice from '../../widgets/notice.svelte';
  import { once } from '../../widgets/once';
  import { chooseFiles } from '../data/file-chooser';
  import { startText } from './log-text';
  import Rich from '../../widgets/rich.svelte';

  let { workspace, opener }: { workspace: Workspace; opener: EventLogOpener } = $props();

  let logs = $state.raw<EventLogSummary[]>([]);
  let ticked = $state<string[]>([]);
  let deleting = $state.raw<EventLogSummary>();
  // The earlier application goes on the left.
  const pair = $derived(
    logs
      .map(({ id }) => id)
      .filter((id) => ticked.includes(id))
      .reverse(),
  );

  $effect(() => {
    void opener.version;
    workspace.engine
      .then((engine) => engine.eventLogs())
      .then(
        (listed) => (logs = listed),
        (error: unknown) => opener.refuse(toProblem(error).message),
      );
  });

  function choose(what: 'files' | 'folder'): void {
    chooseFiles(what, (files) => opener.preview(files));
  }

  async function remove(id: string): Promise<void> {
    deleting = undefined;
    await opener.delete(id);
  }
</script>

<h1>{t('Why was my Spark job slow?')}</h1>
<p class="lead">
  <Rich
    text={rich(
      "Drop its event log here: the file or folder from <code>spark.eventLog.dir</code>, or the History Server's download. It is read in this tab, and sent nowhere.",
    )}
  />
</p>
<div class="toolbar">
  <button class="primary" onclick={() => choose('files')}>{t('Open a log')}</button>
  <button onclick={() => choose('folder')}>{t('Open a folder')}</button>
  <span class="note">
    <Rich
      text={rich('No log at hand? See <example>a slow job</example>, or take <lesson>the lesson</lesson>.')}
    >
      {#snippet example(text)}<a href={eventLogLink('before')}>{text}</a>{/snippet}
      {#snippet lesson(text)}<a href={notebookLink(lessonNotebook('reading-event-logs'))}>{text}</a>{/snippet}
    </Rich>
  </span>
</div>
{#if opener.run.running}
  <div class="toolbar" role="status">
    <progress aria-label={t('Reading the log')} value={opener.progress?.share ?? 0}></progress>
    <span class="note">
      {opener.progress ? t('Reading {file}', { file: opener.progress.file }) : t('Reading the log')}
    </span>
    <button onclick={() => opener.run.stop()}>{t('Stop')}</button>
  </div>
{/if}
{#if opener.problem}<Notice tone="error"><p>{opener.problem}</p></Notice>{/if}

{#if logs.length > 0}
  <h2>{t('Kept in this browser')}</h2>
  <ul aria-label={t('Logs')}>
    {#each logs as log (log.id)}
      {@const { application } = log}
      {@const name = application.name || log.file}
      {@const time = formatDuration(application.endTime - application.startTime)}
      <li>
        <input
          type="checkbox"
          aria-label={t('Compare {name}', { name })}
          value={log.id}
          bind:group={ticked}
        />
        <div>
          <a href={eventLogLink(log.id)}>{name}</a>
          <p class="note">
            {startText(application, workspace.timeZone)} · {application.completed
              ? time
              : t('{time} so far', { time })} · {tasksText(log.tasks)} · {t(
              '{count, plural, one {# finding} other {# findings}}',
              { count: log.findings },
            )}
          </p>
        </div>
        <button class="quiet" aria-label={t('Delete {name}', { name })} onclick={() => (deleting = log)}>
          {t('Delete')}
        </button>
      </li>
    {/each}
  </ul>
  {#if pair.length === 2}
    <a href={eventLogLink(...pair)}>{t('Compare the two')}</a>
  {:else if logs.length > 1}
    <p class="note">{t('Tick two logs to see what changed between them.')}</p>
  {/if}
{/if}

{#if deleting}
  {@const { id, application, file } = deleting}
  <Modal
    title={t('Delete the log of {name}?', { name: application.name || file })}
    width="26rem"
    onclose={() => (deleting = undefined)}
  >
    <div class="stack">
      <p class="note">
        {t('Its four tables go with it. Your file is not touched, and can be opened again.')}
      </p>
      <div><button class="primary" onclick={once(() => remove(id))}>{t('Delete the log')}</button></div>
    </div>
  </Modal>
{/if}

<style>
  p.lead {
    max-width: 44rem;
    font: 1.0625rem/1.55 var(--serif);
  }
  ul {
    max-width: 62rem;
    margin: 0;
    padding: 0;
  }
  li {
    display: grid;
    grid-template-columns: auto minmax(0, 1fr) auto;
    align-items: center;
    gap: 0.75rem;
    padding: 0.5rem 0;
    border-top: 1px solid var(--line);
    overflow-wrap: anywhere;
  }
</style>
