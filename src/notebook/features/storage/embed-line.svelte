<!-- The one line under an embed: what its host page denies it, and the way to the whole site. -->
<script lang="ts">
  import { t } from '#messages';
  import { policyInForce } from '../../../engine';
  import { LOCALE } from '../../common/language';
  import type { Workspace } from '../../state/workspace.svelte';

  let { workspace, href }: { workspace: Workspace; href: string } = $props();

  let confined = $state(true);
  const status = $derived(workspace.state.kind === 'ready' ? workspace.state.status : undefined);
  const limits = $derived(
    [
      status?.sharedMemory === false && t('shuffles copy their blocks and take longer'),
      status?.lasting === false && t('a reload forgets your changes'),
      !confined && t('JavaScript cells are off'),
    ].filter((limit) => typeof limit === 'string'),
  );

  $effect(() => {
    if (status) void policyInForce('program/policy.txt').then((found) => (confined = found));
  });
</script>

<footer class="note">
  <span role="status">
    {#if workspace.state.kind === 'starting'}{t('Starting the cluster…')}{/if}
    {#if limits.length > 0}{t('Inside this page, {limits}.', {
        limits: new Intl.ListFormat(LOCALE).format(limits),
      })}{/if}
  </span>
  <a {href} target="_blank" rel="noopener">{t('Open in Shufflebook')}</a>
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
