<!-- The page without its navigation, for another site's iframe. -->
<script lang="ts">
  import { t } from '#messages';
  import { parseRoute } from '../common/route';
  import Embed from '../features/reading/embed.svelte';
  import EmbedLine from '../features/storage/embed-line.svelte';
  import Notice from '../widgets/notice.svelte';
  import type { Site } from './site.svelte';
  import TrustNotice from './trust-notice.svelte';

  let { site }: { site: Site } = $props();

  const { workspace, page, autosaved } = $derived(site);
  const href = location.href.replace('#/embed/', '#/');

  /** A link that leads out of the notebook opens a tab, so that the host's page keeps its lesson. */
  function onclick(event: MouseEvent): void {
    const link = event.target instanceof Element ? event.target.closest('a') : null;
    if (!link?.href || link.download) return;
    const route = link.origin === location.origin ? parseRoute(link.hash) : undefined;
    const cell =
      route?.kind === 'notebook' &&
      route.name === autosaved?.notebook.name &&
      document.getElementById(route.cell ?? '');
    if (cell) {
      event.preventDefault();
      cell.scrollIntoView();
    } else Object.assign(link, { target: '_blank', rel: 'noopener' });
  }

  $effect(() => void site.showSession());
</script>

<svelte:window onhashchange={() => location.reload()} {onclick} />

<main class="stack">
  {#if workspace.state.kind === 'failed'}
    <Notice tone="error">
      <p><strong>{t('The engine could not start.')}</strong> {workspace.state.message}</p>
    </Notice>
  {/if}
  {#if autosaved}
    <TrustNotice {site} notebook={autosaved.notebook} />
    {#key autosaved}<Embed notebook={autosaved.notebook} only={site.embeddedCell} />{/key}
  {:else if page.kind === 'failed'}
    <Notice tone="error">
      <p><strong>{t('The notebook could not be opened.')}</strong> {page.message}</p>
    </Notice>
  {:else}
    <p class="empty" role="status">
      {page.kind === 'opening' ? t('Opening the notebook…') : t('There is no notebook at this address.')}
    </p>
  {/if}
</main>
<EmbedLine {workspace} {href} />

<style>
  main {
    --title-size: 1.75rem;
    --prose-size: 1rem;
    gap: 1.25rem;
    padding: 0.75rem 1rem 0.25rem;
  }
</style>
