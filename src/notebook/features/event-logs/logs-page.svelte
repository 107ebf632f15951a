<script lang="ts">
  import { t } from '#messages';
  import type { EventLog } from '../../../host/api';
  import { toProblem } from '../../common/problem';
  import { eventLogLink } from '../../common/route';
  import type { EventLogOpener } from '../../state/event-log-opener.svelte';
  import type { Workspace } from '../../state/workspace.svelte';
  import Notice from '../../widgets/notice.svelte';
  import { idInLink } from './examples';
  import LogDifference from './log-difference.svelte';
  import LogList from './log-list.svelte';
  import LogView from './log-view.svelte';

  interface Props {
    workspace: Workspace;
    opener: EventLogOpener;
    ids: readonly string[];
    /** Opens a new notebook with this text. */
    oncreate: (text: string) => Promise<void>;
  }

  let { workspace, opener, ids, oncreate }: Props = $props();

  async function read(name: string): Promise<{ id: string; log: EventLog }> {
    const engine = await workspace.engine;
    const id = await idInLink(engine, name);
    if (id !== name) void workspace.refreshTables();
    const log = await engine.eventLog(id);
    if (!log)
      throw new Error(t('That log is not in this browser. It was deleted, or opened in another browser.'));
    return { id, log };
  }

  const names = $derived(ids.join('/'));
  const reading = $derived(Promise.all(names.split('/').filter(Boolean).map(read)));
</script>

<div class="page stack">
  {#if ids.length === 0}
    <LogList {workspace} {opener} />
  {:else}
    <a class="back" href={eventLogLink()}>{t('All logs')}</a>
    {#await reading}
      <p class="empty" role="status">{t('Opening the log…')}</p>
    {:then [first, second]}
      {#if second}
        <LogDifference left={first} right={second} />
      {:else if first}
        {#key first}<LogView {workspace} {...first} {oncreate} />{/key}
      {/if}
    {:catch error}
      <Notice tone="error"><p>{toProblem(error).message}</p></Notice>
    {/await}
  {/if}
</div>

<style>
  .page {
    gap: 1rem;
  }
  .page :global(h1) {
    font: 600 clamp(1.6rem, 4vw, 2.2rem) / 1.15 var(--serif);
    overflow-wrap: anywhere;
  }
  .page :global(h2) {
    margin-top: 0.5rem;
    font: 600 1.25rem var(--serif);
  }
  .back {
    justify-self: start;
    font-size: 0.875rem;
  }
</style>
