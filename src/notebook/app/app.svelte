<script lang="ts">
  import { rich, t } from '#messages';
  import { language } from '../common/language';
  import { HOME, notebookLink, parseRoute } from '../common/route';
  import { loadCourse } from '../features/course/course';
  import ExecutorControls from '../features/cluster/executor-controls.svelte';
  import DropZone from '../features/data/drop-zone.svelte';
  import HostingNotices from '../features/storage/hosting-notices.svelte';
  import StoragePanel from '../features/storage/storage-panel.svelte';
  import Lazy from '../widgets/lazy.svelte';
  import Notice from '../widgets/notice.svelte';
  import ContentsPage from './contents-page.svelte';
  import LanguageSwitch from './language-switch.svelte';
  import LibraryPage from './library-page.svelte';
  import NotebookView from './notebook-view.svelte';
  import PageBar from './page-bar.svelte';
  import SiteNav from './site-nav.svelte';
  import type { Site } from './site.svelte';
  import Rich from '../widgets/rich.svelte';

  let { site }: { site: Site } = $props();

  const { workspace, route, page, autosaved } = $derived(site);
  const engine = $derived(workspace.state);

  const runsPage = (): Promise<typeof import('../features/analysis-runs/runs-page.svelte')> =>
    import('../features/analysis-runs/runs-page.svelte');

  const logsPage = (): Promise<typeof import('../features/event-logs/logs-page.svelte')> =>
    import('../features/event-logs/logs-page.svelte');

  const bundleDialog = (): Promise<typeof import('../features/sharing/open-bundle-dialog.svelte')> =>
    import('../features/sharing/open-bundle-dialog.svelte');
  const coursePage = (): Promise<typeof import('../features/course/course-page.svelte')> =>
    Promise.all([import('../features/course/course-page.svelte'), loadCourse()]).then(([view]) => view);

  $effect(() => void site.showSession());

  $effect(() => {
    if (route.kind === 'notebook' && route.inPlace) return;
    const cell = autosaved && route.kind === 'notebook' && route.cell && document.getElementById(route.cell);
    if (!cell) return scrollTo(0, 0);
    cell.closest('details')?.setAttribute('open', '');
    (cell.closest('.card') ?? cell).scrollIntoView();
  });
</script>

<svelte:window
  onhashchange={() =>
    parseRoute(location.hash).view === 'embed' ? location.reload() : site.go(location.hash)}
  onfocus={() => site.catchUp()}
  onbeforeunload={(event) => {
    if (site.unsaved) event.preventDefault();
  }}
/>

<header class:slim={site.presenting}>
  <span class="brand">
    <img src="{import.meta.env.BASE_URL}icon.svg" alt="" width="22" height="22" /> Shufflebook
  </span>
  {#if !site.presenting}<SiteNav {route} />{/if}
  <div class="note engine">
    <span class="light {engine.kind}"></span>
    {#if engine.kind === 'ready'}
      {#await workspace.engine then started}<ExecutorControls engine={started} />{/await}
    {:else}
      <span role="status">{engine.kind === 'starting' ? t('Starting the cluster') : t('No engine')}</span>
    {/if}
  </div>
  {#if !site.presenting}<LanguageSwitch {site} />{/if}
</header>

<main class:slim={site.presenting}>
  {#if engine.kind === 'failed'}
    <Notice tone="error">
      <p><strong>{t('The engine could not start.')}</strong> {engine.message}</p>
      <p>{t('Reload the page to try again. Shufflebook needs WebAssembly, Web Workers and IndexedDB.')}</p>
    </Notice>
  {:else if engine.kind === 'ready' && !engine.status.sharedMemory}
    <Notice tone="warning">
      <p>
        <Rich
          text={rich(
            '<strong>Shared memory is unavailable,</strong> because this page is not cross-origin isolated. Results are the same, but shuffles copy their blocks and take longer. <code>shufflebook serve</code> sends the headers that isolate it.',
          )}
        />
      </p>
    </Notice>
  {/if}
  {#if engine.kind === 'ready'}<HostingNotices status={engine.status} />{/if}
  {#if workspace.storageProblem}
    <Notice tone="warning"><p>{workspace.storageProblem}</p></Notice>
  {/if}

  {#if autosaved}
    {#key autosaved}<NotebookView {site} {autosaved} />{/key}
  {:else if page.kind === 'opening'}
    <p class="empty" role="status">{t('Opening the notebook…')}</p>
  {:else if page.kind === 'failed'}
    <Notice tone="error">
      <p><strong>{t('The notebook could not be opened.')}</strong> {page.message}</p>
    </Notice>
  {:else if route.kind === 'library' || page.kind === 'missing'}
    {#if page.kind === 'missing'}
      <Notice tone="info">
        <p>
          <Rich
            text={rich(
              '<strong>That notebook is not in this browser.</strong> It was deleted, or made in another browser, or is not in the backup that was restored.',
            )}
          />
        </p>
      </Notice>
    {/if}
    <LibraryPage {site} />
  {:else if route.kind === 'contents'}
    <ContentsPage />
  {:else if route.kind === 'course'}
    <Lazy load={coursePage} props={{ progress: site.progress }} />
  {:else if route.kind === 'logs'}
    <Lazy
      load={logsPage}
      props={{
        workspace,
        opener: site.loader.eventLogs,
        ids: route.ids,
        oncreate: (text: string) => site.createAndRun(text),
      }}
    />
  {:else if route.kind === 'runs'}
    <PageBar {route} />
    <Lazy load={runsPage} props={{ workspace, taskId: route.taskId }} />
  {:else}
    <p class="empty">
      <strong>{t('There is no page at this address.')}</strong>
      <a href={notebookLink(HOME)}>{t('Open the overview')}</a>
    </p>
  {/if}
</main>

{#if route.kind === 'logs'}
  <DropZone
    loader={site.loader.eventLogs}
    title={t('Drop to open')}
    hint={t("A Spark event log, a rolling log's folder, or the History Server's zip file.")}
  />
{:else if site.loader.panels === 0}
  <DropZone loader={site.loader} ondrop={() => site.showData()} />
{/if}

{#if site.loader.bundle}
  {#key site.loader.bundle}
    <Lazy
      load={bundleDialog}
      props={{
        file: site.loader.bundle,
        loader: site.loader,
        workspace,
        onopen: (text: string) => site.adopt(text),
      }}
    />
  {/key}
{/if}

<footer class="note" class:away={site.presenting}>
  <span>
    {t('Tables, edits and results are kept in this browser only.')}{#if language !== 'en'}{t(
        'The translation is a model’s, and no person has checked it.',
      )}{/if}
  </span>
  <StoragePanel {workspace} />
</footer>

<style>
  header,
  main,
  footer {
    max-width: 84rem;
    margin: 0 auto;
    padding: 0.9rem clamp(1rem, 3vw, 2rem);
  }
  header,
  footer {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    justify-content: space-between;
  }
  main {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 1.25rem;
  }
  footer {
    padding-block: 3rem 2rem;
  }
  .slim {
    max-width: 110rem;
    padding-block: 0.2rem;
  }
  .away {
    display: none;
  }
  .brand {
    display: flex;
    align-items: center;
    min-height: 1.75rem;
    gap: 0.5rem;
    font-weight: 600;
  }
  .engine {
    margin-left: auto;
  }
  .light {
    display: inline-block;
    width: 0.5rem;
    height: 0.5rem;
    margin-right: 0.2rem;
    border-radius: 50%;
    background: var(--line-strong);
  }
  .ready {
    background: var(--accent);
  }
  .failed {
    background: var(--danger);
  }
</style>
