<script lang="ts">
  import { rich, t } from '#messages';
  import { getEngine } from '../../widgets/engine-context';
  import { FileJob } from '../../widgets/file-job.svelte';
  import Notice from '../../widgets/notice.svelte';
  import { once } from '../../widgets/once';
  import { downloadBackup } from './download-backup';
  import { evictionWarning } from './eviction';
  import Rich from '../../widgets/rich.svelte';

  const DISMISSED = 'shufflebook:eviction-notice-dismissed';

  const warning = evictionWarning();
  const engine = getEngine();
  const job = new FileJob();
  let dismissed = $state(wasDismissed());
  let done = $state('');

  // The mark is not in the workspace, so that a backup does not carry it to another browser.
  function wasDismissed(): boolean {
    try {
      return localStorage.getItem(DISMISSED) !== null;
    } catch {
      return false;
    }
  }

  function dismiss(): void {
    dismissed = true;
    try {
      localStorage.setItem(DISMISSED, '');
    } catch {
      // It shows again at the next visit.
    }
  }

  function backUp(): Promise<void> {
    done = '';
    return job.run(
      t('Backing up…'),
      async (signal) => void (done = await downloadBackup(await engine, signal)),
    );
  }
</script>

{#if warning && !dismissed}
  <Notice tone="warning">
    <p><Rich text={rich('<strong>Keep a backup of your work.</strong> {warning}', { warning })} /></p>
    <div>
      {#if job.activity}
        <button onclick={once(() => job.stop())}>{t('Stop')}</button>
      {:else}
        <button onclick={once(backUp)}>{t('Download a backup')}</button>
      {/if}
      <button class="quiet" onclick={once(dismiss)}>{t('Dismiss')}</button>
      {job.activity ?? job.problem ?? done}
    </div>
  </Notice>
{/if}

<style>
  div {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: 0.5rem;
  }
</style>
