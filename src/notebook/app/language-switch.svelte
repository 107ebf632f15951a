<!-- A switch reloads the page, so it waits for what is being saved, and asks if anything would be lost. -->
<script lang="ts">
  import { t } from '#messages';
  import { language, LANGUAGES, type Language } from '../common/language';
  import { switchLanguage } from '../common/language-choice';
  import Modal from '../widgets/modal.svelte';
  import { loadCatalogue } from './load-catalogue';
  import type { Site } from './site.svelte';

  let { site }: { site: Site } = $props();

  /** A phone's header has little room. */
  const SHORT: Record<Language, string> = { ...LANGUAGES, 'zh-CN': '中文' };
  const others = (Object.keys(LANGUAGES) as Language[]).filter((other) => other !== language);
  let wanted = $state<Language>();
  let unreachable = $state(false);

  const loss = $derived.by(() => {
    const { state } = site.workspace;
    if ((state.kind === 'ready' && !state.status.lasting) || site.autosaved?.problem)
      return t('The page reloads to switch, and what this browser could not save is lost.');
    if (site.loader.draft || site.loader.importing)
      return t('The page reloads to switch, which ends the import that is under way.');
    return undefined;
  });

  async function choose(other: Language): Promise<void> {
    unreachable = (await loadCatalogue(other)) === undefined;
    wanted = other;
  }

  $effect(() => {
    if (wanted && !unreachable && !loss && !site.unsaved) switchLanguage(wanted);
  });
</script>

{#each others as other (other)}
  <button class="quiet" lang={other} aria-label={LANGUAGES[other]} onclick={() => choose(other)}>
    {SHORT[other]}
  </button>
{/each}

{#if wanted && (unreachable || loss)}
  {@const other = wanted}
  <Modal title={t('Switch the language')} width="28rem" onclose={() => (wanted = undefined)}>
    {#if unreachable}
      <p>{t('That language has not been downloaded yet. Connect to the network, and try again.')}</p>
    {:else}
      <div class="stack">
        <p>{loss}</p>
        <div><button class="primary" onclick={() => switchLanguage(other)}>{t('Switch anyway')}</button></div>
      </div>
    {/if}
  </Modal>
{/if}

<style>
  button.quiet {
    margin-right: -0.4rem;
    padding-inline: 0.4rem;
  }
</style>
