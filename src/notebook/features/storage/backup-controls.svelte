<script lang="ts">
  import { rich, t } from '#messages';
  import type { Workspace } from '../../state/workspace.svelte';
  import { FileJob } from '../../widgets/file-job.svelte';
  import Notice from '../../widgets/notice.svelte';
  import { once } from '../../widgets/once';
  import { downloadBackup } from './download-backup';
  import Rich from '../../widgets/rich.svelte';

  let { workspace, lasting }: { workspace: Workspace; lasting: boolean } = $props();

  const job = new FileJob();
  let picker: HTMLInputElement;
  let chosen = $state.raw<File>();
  let done = $state<string>();

  async function backUp(signal: AbortSignal): Promise<void> {
    done = await downloadBackup(await workspace.engine, signal);
  }

  async function restore(backup: File, signal: AbortSignal): Promise<void> {
    await (await workspace.engine).restore(backup, { signal });
    // The open notebooks are the old workspace's. Without storage a reload would lose the new one as well.
    if (lasting) return location.reload();
    await workspace.refreshTables();
    done = t('The tables are restored. Run a cell to use them.');
  }

  function start(activity: string, work: (signal: AbortSignal) => Promise<void>): void {
    chosen = done = undefined;
    void job.run(activity, work);
  }

  function confirm(backup: File): void {
    start(t('Restoring'), (signal) => restore(backup, signal));
  }

  function choose(): void {
    chosen = picker.files?.[0];
    job.problem = done = undefined;
    picker.value = '';
  }
</script>

<section class="stack">
  <h3>{t('Backup')}</h3>
  <p>
    {t('One file with every table, checkpoint, notebook and result. Restore it here or in another browser.')}
  </p>
  <input bind:this={picker} type="file" aria-label={t('Backup file')} hidden onchange={choose} />
  {#if job.activity}
    <div class="row">
      <progress aria-label={job.activity}></progress>
      <span role="status">{job.activity}…</span>
      <button onclick={once(() => job.stop())}>{t('Stop')}</button>
    </div>
  {:else if chosen}
    {@const backup = chosen}
    <Notice tone="warning">
      <p>
        <Rich
          text={rich(
            'Restoring <strong>{name}</strong> replaces all the tables and notebooks in this browser.',
            { name: backup.name },
          )}
        />
      </p>
    </Notice>
    <div class="row">
      <button class="primary" onclick={once(() => confirm(backup))}>{t('Replace everything')}</button>
      <button onclick={once(() => (chosen = undefined))}>{t('Cancel')}</button>
    </div>
  {:else}
    <div class="row">
      <button class="primary" onclick={once(() => start(t('Backing up'), backUp))}>
        {t('Download a backup')}
      </button>
      <button onclick={once(() => picker.click())}>{t('Restore a backup')}</button>
    </div>
  {/if}
  {#if job.problem}<Notice tone="error"><p>{job.problem}</p></Notice>{/if}
  {#if done}<Notice tone="info"><p>{done}</p></Notice>{/if}
</section>

<style>
  section {
    padding-top: 1rem;
    border-top: 1px solid var(--line);
  }
  .row {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: 0.5rem;
  }
</style>
