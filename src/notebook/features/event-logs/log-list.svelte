<script lang="ts">
  import type { EventLogSummary } from '../../../host/api';
  import { countOf, formatDuration } from '../../common/format';
  import { toProblem } from '../../common/problem';
  import { eventLogLink, lessonNotebook, notebookLink } from '../../common/route';
  import type { EventLogOpener } from '../../state/event-log-opener.svelte';
  import type { Workspace } from '../../state/workspace.svelte';
  import Modal from '../../widgets/modal.svelte';
  import Notice from '../../widgets/notice.svelte';
  import { once } from '../../widgets/once';
  import { chooseFiles } from '../data/file-chooser';
  import { startText } from './log-text';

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

<h1>Why was my Spark job slow?</h1>
<p class="lead">
  Drop its event log here: the file or folder from <code>spark.eventLog.dir</code>, or the History Server's
  download. It is read in this tab, and sent nowhere.
</p>
<div class="toolbar">
  <button class="primary" onclick={() => choose('files')}>Open a log</button>
  <button onclick={() => choose('folder')}>Open a folder</button>
  <span class="note">
    No log at hand? See <a href={eventLogLink('before')}>a slow job</a>, or take
    <a href={notebookLink(lessonNotebook('reading-event-logs'))}>the lesson</a>.
  </span>
</div>
{#if opener.run.running}
  <div class="toolbar" role="status">
    <progress aria-label="Reading the log" value={opener.progress?.share ?? 0}></progress>
    <span class="note">Reading {opener.progress?.file ?? 'the log'}</span>
    <button onclick={() => opener.run.stop()}>Stop</button>
  </div>
{/if}
{#if opener.problem}<Notice tone="error"><p>{opener.problem}</p></Notice>{/if}

{#if logs.length > 0}
  <h2>Kept in this browser</h2>
  <ul aria-label="Logs">
    {#each logs as log (log.id)}
      {@const { application } = log}
      {@const name = application.name || log.file}
      <li>
        <input type="checkbox" aria-label="Compare {name}" value={log.id} bind:group={ticked} />
        <div>
          <a href={eventLogLink(log.id)}>{name}</a>
          <p class="note">
            {startText(application, workspace.timeZone)} · {formatDuration(
              application.endTime - application.startTime,
            )}{application.completed ? '' : ' so far'}
            · {countOf(log.tasks, 'task')} · {countOf(log.findings, 'finding')}
          </p>
        </div>
        <button class="quiet" aria-label="Delete {name}" onclick={() => (deleting = log)}>Delete</button>
      </li>
    {/each}
  </ul>
  {#if pair.length === 2}
    <a href={eventLogLink(...pair)}>Compare the two</a>
  {:else if logs.length > 1}
    <p class="note">Tick two logs to see what changed between them.</p>
  {/if}
{/if}

{#if deleting}
  {@const { id, application, file } = deleting}
  <Modal
    title="Delete the log of {application.name || file}?"
    width="26rem"
    onclose={() => (deleting = undefined)}
  >
    <div class="stack">
      <p class="note">Its four tables go with it. Your file is not touched, and can be opened again.</p>
      <div><button class="primary" onclick={once(() => remove(id))}>Delete the log</button></div>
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
