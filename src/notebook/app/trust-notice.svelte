<script lang="ts">
  import { rich, t } from '#messages';
  import type { OpenNotebook } from '../state/open-notebook.svelte';
  import Notice from '../widgets/notice.svelte';
  import Rich from '../widgets/rich.svelte';
  import type { Site } from './site.svelte';

  let { site, notebook }: { site: Site; notebook: OpenNotebook } = $props();
</script>

{#if !notebook.trusted}
  <Notice tone="warning">
    <p class="ask">
      <span>
        <Rich
          text={rich(
            '<strong>This notebook came from a link or a file, and waits for you.</strong> Its code can read and change the tables and notebooks in this browser, so allow it only if you trust its author.',
          )}
        />
      </span>
      <button class="primary" onclick={() => site.allow(notebook)}>{t('Allow and run')}</button>
    </p>
  </Notice>
{/if}
