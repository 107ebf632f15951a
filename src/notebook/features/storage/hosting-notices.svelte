<script lang="ts">
  import { rich, t } from '#messages';
  import { policyInForce } from '../../../engine';
  import type { EngineStatus } from '../../../host/api';
  import Notice from '../../widgets/notice.svelte';
  import { once } from '../../widgets/once';
  import EvictionNotice from './eviction-notice.svelte';
  import { hosting } from './hosting.svelte';
  import Rich from '../../widgets/rich.svelte';

  let { status }: { status: EngineStatus } = $props();
</script>

{#if !status.lasting}
  <Notice tone="warning">
    <p>
      <Rich
        text={rich(
          '<strong>Nothing is saved,</strong> because this browser refuses the site its storage (IndexedDB). Tables and edits last until the page closes. To keep them, download a backup from <strong>Storage and backup</strong>, at the foot of the page.',
        )}
      />
    </p>
  </Notice>
{:else}
  <EvictionNotice />
{/if}
{#await policyInForce('program/policy.txt') then confined}
  {#if !confined}
    <Notice tone="warning">
      <p>
        <Rich
          text={rich(
            "<strong>JavaScript cells and functions are off,</strong> because nothing here would keep them from reaching other hosts. They need HTTPS with service workers allowed, or a host that sends the site's headers. SQL works as usual.",
          )}
        />
      </p>
    </Notice>
  {/if}
{/await}
{#if hosting.update !== 'none'}
  <Notice tone="info">
    <p>
      <strong>{t('A new version of Shufflebook is ready.')}</strong>
      {#if hosting.update === 'blocked'}{t('Close its other tabs first.')}{/if}
      <button class="quiet" onclick={once(() => hosting.applyUpdate())}>{t('Reload to update')}</button>
    </p>
  </Notice>
{/if}
