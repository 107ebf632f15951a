<script lang="ts">
  import { untrack } from 'svelte';
  import { rich, t } from '#messages';
  import UndoKeys from '../cells/undo-keys.svelte';
  import { HOME, lessonIn, LIBRARY_LINK, notebookLink } from '../common/route';
  import type { AutosavedNotebook } from '../features/library/autosaved-notebook.svelte';
  import RenameDialog from '../features/library/rename-dialog.svelte';
  import ResetDialog from '../features/library/reset-dialog.svelte';
  import NotebookPage from '../features/notebook-page/notebook-page.svelte';
  import Presentation from '../features/presenting/presentation.svelte';
  import Article from '../features/reading/article.svelte';
  import Lazy from '../widgets/lazy.svelte';
  import Notice from '../widgets/notice.svelte';
  import PageBar from './page-bar.svelte';
  import type { Site } from './site.svelte';
  import TrustNotice from './trust-notice.svelte';
  import WaysOn from './ways-on.svelte';
  import Rich from '../widgets/rich.svelte';

  let { site, autosaved }: { site: Site; autosaved: AutosavedNotebook } = $props();

  const { notebook } = $derived(autosaved);
  // Keep the same frame when the notebook becomes a copy, or its editors would be remounted.
  const name = untrack(() => notebook.name);
  const lesson = lessonIn(name);
  const lessonPage = (): Promise<typeof import('../features/course/lesson-page.svelte')> =>
    import('../features/course/lesson-page.svelte');
  const shareDialog = (): Promise<typeof import('../features/sharing/share-dialog.svelte')> =>
    import('../features/sharing/share-dialog.svelte');
  const reportDialog = (): Promise<typeof import('../features/report/report-dialog.svelte')> =>
    import('../features/report/report-dialog.svelte');

  let dialog = $state<'share' | 'report' | 'rename' | 'reset'>();
  let withCode = $state(false);
  const reading = $derived(site.route.view === 'read');
  let slide = $state(0);
  const onclose = (): void => (dialog = undefined);
  const pending = $derived(!autosaved.problem && (autosaved.unsaved || site.workspace.saving));
  const saving = $derived.by(() => {
    const { state } = site.workspace;
    if (autosaved.shipped && !autosaved.edited && !autosaved.unsaved) return '';
    if (autosaved.problem || (state.kind === 'ready' && !state.status.lasting)) return t('Not saved');
    return pending ? t('Saving…') : t('Saved');
  });
</script>

<UndoKeys {notebook} />

{#if !site.presenting}
  <PageBar route={site.route}>
    <div class="actions" role="group" aria-label={t('Notebook')}>
      <span class="note" aria-busy={pending}>{saving}</span>
      {#if autosaved.edited}<button class="quiet" onclick={() => (dialog = 'reset')}>
          {t('Reset')}
        </button>{/if}
      {#if !autosaved.shipped}<button class="quiet" onclick={() => (dialog = 'rename')}>
          {t('Rename')}
        </button>{/if}
      {#if reading}<button class="quiet" onclick={() => (withCode = !withCode)}>
          {withCode ? t('Hide the code') : t('Show the code')}
        </button>{/if}
      <button
        class="quiet"
        onclick={() => (location.hash = notebookLink(notebook.name, undefined, reading ? undefined : 'read'))}
      >
        {reading ? t('Edit') : t('Read')}
      </button>
      <button class="quiet" onclick={() => (site.presenting = true)}>{t('Present')}</button>
      <button class="quiet" onclick={() => (dialog = 'share')}>{t('Share')}</button>
    </div>
  </PageBar>
{/if}

{#if autosaved.problem && site.workspace.state.kind !== 'failed'}
  <Notice tone="error">
    <p>
      <Rich
        text={rich('<strong>Changes are not being saved.</strong> {problem} Use Share to download them.', {
          problem: autosaved.problem,
        })}
      />
    </p>
  </Notice>
{/if}
{#if autosaved.rescued}
  <div class="sticky">
    <Notice tone="warning">
      <p class="ask">
        <span>
          <Rich
            text={rich(
              '<strong>Another tab changed this notebook first,</strong> so your version is kept as this copy. What the other tab saved is untouched: see <link>My notebooks</link>.',
            )}
          >
            {#snippet link(text)}<a href={LIBRARY_LINK}>{text}</a>{/snippet}
          </Rich>
        </span>
        <button onclick={() => (autosaved.rescued = false)}>{t('Dismiss')}</button>
      </p>
    </Notice>
  </div>
{/if}
{#if autosaved.superseded && !site.presenting}
  <Notice tone="info">
    <p class="ask">
      <span>
        <Rich
          text={rich(
            '<strong>A newer version of this notebook has shipped.</strong> You are seeing your edited one.',
          )}
        />
      </span>
      <button onclick={() => (dialog = 'reset')}>{t('Get the newer one')}</button>
    </p>
  </Notice>
{/if}
<TrustNotice {site} {notebook} />

{#if site.presenting}
  <Presentation
    {notebook}
    bind:wanted={slide}
    onshare={() => (dialog = 'share')}
    onleave={() => (site.presenting = false)}
  />
{:else if reading}
  <Article {notebook} {withCode} />
{:else if lesson}
  <Lazy load={lessonPage} props={{ name: lesson, notebook, progress: site.progress }} />
{:else}
  <NotebookPage {notebook}>
    {#if name === HOME}<WaysOn {site} />{/if}
  </NotebookPage>
{/if}

{#if dialog === 'share'}
  <Lazy
    load={shareDialog}
    props={{
      notebook,
      unedited: Boolean(autosaved.shipped) && !autosaved.edited,
      onreport: () => (dialog = 'report'),
      onclose,
    }}
  />
{:else if dialog === 'report'}
  <Lazy load={reportDialog} props={{ notebook, onclose }} />
{:else if dialog === 'rename'}
  <RenameDialog text={notebook.text} onrename={(text) => autosaved.replace(text)} {onclose} />
{:else if dialog === 'reset'}
  <ResetDialog {autosaved} library={site.library} {onclose} />
{/if}

<style>
  .actions {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: 0.25rem;
  }
  .actions {
    margin: 0 -0.45rem 0 auto;
  }
  .actions span {
    margin-right: 0.5rem;
  }
  /* The user may be typing far down the page, and must still see it. */
  .sticky {
    position: sticky;
    z-index: 5;
    top: 0.5rem;
    background: var(--page);
  }
</style>
