<!-- The one line under an embed: what its host page denies it, and the way to the whole site. -->
<script lang="ts">
  import { policyInForce } from '../../../engine';
  import type { Workspace } from '../../state/workspace.svelte';

  let { workspace, href }: { workspace: Workspace; href: string } = $props();

  let confined = $state(true);
  const status = $derived(workspace.state.kind === 'ready' ? workspace.state.status : undefined);
  const limits = $derived(
    [
      status?.sharedMemory === false && 'shuffles copy their blocks and take longer',
      status?.lasting === false && 'a reload forgets your changes',
      !confined && 'JavaScript cells are off',
    ].filter((limit) => typeof limit === 'string'),
  );

  $effect(() => {
    if (status) void policyInForce('program/policy.txt').then((found) => (confined = found));
  });
</script>

<footer class="note">
  <span role="status">
    {#if workspace.state.kind === 'starting'}Starting the cluster…{/if}
    {#if limits.length > 0}Inside this page, {new Intl.ListFormat('en').format(limits)}.{/if}
  </span>
  <a {href} target="_blank" rel="noopener">Open in Shufflebook</a>
</footer>

<style>
  footer {
    display: flex;
    justify-content: space-between;
    gap: 1rem;
    padding: 0.25rem 1rem 0.5rem;
    font-size: 0.75rem;
  }

  a {
    white-space: nowrap;
  }
</style>
