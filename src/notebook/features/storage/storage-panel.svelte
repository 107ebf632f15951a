<script lang="ts">
  import { t } from '#messages';
  import type { Workspace } from '../../state/workspace.svelte';
  import Modal from '../../widgets/modal.svelte';
  import BackupControls from './backup-controls.svelte';
  import StorageUsage from './storage-usage.svelte';

  let { workspace }: { workspace: Workspace } = $props();
  let open = $state(false);
</script>

<button class="quiet" disabled={workspace.state.kind !== 'ready'} onclick={() => (open = true)}>
  {t('Storage and backup')}
</button>
{#if open && workspace.state.kind === 'ready'}
  <Modal title={t('Storage and backup')} width="34rem" onclose={() => (open = false)}>
    <div class="stack">
      <StorageUsage lasting={workspace.state.status.lasting} tables={workspace.tables} />
      <BackupControls {workspace} lasting={workspace.state.status.lasting} />
    </div>
  </Modal>
{/if}

<style>
  div {
    gap: 1.25rem;
    font-size: 0.875rem;
  }
</style>
