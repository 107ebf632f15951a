<script lang="ts">
  import { t } from '#messages';
  import { formatDate, joinSentences } from '../common/format';
  import { toProblem } from '../common/problem';
  import { notebookLink } from '../common/route';
  import { BUNDLE_EXTENSION, isBundleName } from '../document/notebook-file';
  import { isOwnName, labelled, type Entry } from '../features/library/library';
  import NotebookRow from '../features/library/notebook-row.svelte';
  import {
    downloadNotebook,
    normalise,
    readNotebookFile,
    starterText,
  } from '../features/library/notebook-text';
  import { inPageLanguage } from '../features/library/page-language';
  import RenameDialog from '../features/library/rename-dialog.svelte';
  import { titleOf } from '../document/title';
  import Modal from '../widgets/modal.svelte';
  import Notice from '../widgets/notice.svelte';
  import { SHIPPED } from './shipped-notebooks';
  import type { Site } from './site.svelte';

  type SavedEntry = Extract<Entry, { kind: 'saved' }>;

  let { site }: { site: Site } = $props();

  const CHANGED = t('Another tab has just changed that notebook, so it is left as it is. Try again.');
  let entries = $state.raw<Entry[]>();
  let problem = $state<string>();
  let asking = $state.raw<{ action: 'rename' | 'delete'; entry: SavedEntry }>();
  let picker: HTMLInputElement;
  const onclose = (): void => (asking = undefined);

  const saved = $derived(entries?.filter((entry) => entry.kind === 'saved') ?? []);
  const own = $derived(saved.filter((entry) => isOwnName(entry.name)).sort((a, b) => b.savedAt - a.savedAt));

  async function list(): Promise<void> {
    entries = await site.workspace.guard(site.library.list());
  }

  async function act(work: () => Promise<unknown>, context?: string): Promise<void> {
    problem = undefined;
    await work().catch((error) => (problem = joinSentences([context, toProblem(error).message])));
    await list();
  }

  function importFile(): void {
    const file = picker.files?.[0];
    picker.value = '';
    if (!file) return;
    if (isBundleName(file.name)) return void (site.loader.bundle = file);
    const open = async (): Promise<void> =>
      site.create({ text: await readNotebookFile(file), trusted: false });
    void act(open, t('{name} was not imported.', { name: file.name }));
  }

  async function rename({ name, text: seen, trusted, base }: SavedEntry, text: string): Promise<void> {
    const outcome = await site.library.save(name, seen, { text, trusted, ...(base && { base }) });
    if (outcome.kind === 'conflict') problem = CHANGED;
  }

  async function remove({ name, text }: SavedEntry): Promise<void> {
    onclose();
    if (!(await site.remove(name, text))) problem = CHANGED;
  }

  function editNote(edit: SavedEntry | undefined, shipped: string): string {
    if (!edit) return '';
    return edit.base === normalise(shipped) ? t('Edited') : t('Edited; a newer version has shipped');
  }

  $effect(() => void site.ready.then(list));
</script>

<svelte:window onfocus={list} />

{#snippet copies(text: string, trusted: boolean)}
  <button
    class="quiet"
    onclick={() => act(() => site.library.create(labelled({ text, trusted }, t('copy'))))}
  >
    {t('Duplicate')}
  </button>
  <button class="quiet" onclick={() => downloadNotebook(text)}>{t('Download')}</button>
{/snippet}

<div class="page stack">
  <div class="head">
    <h1>{t('My notebooks')}</h1>
    <button class="primary" onclick={() => act(() => site.create({ text: starterText(), trusted: true }))}>
      {t('New notebook')}
    </button>
    <button onclick={() => picker.click()}>{t('Open a file…')}</button>
    <input
      bind:this={picker}
      type="file"
      accept=".md,.markdown,.txt,.{BUNDLE_EXTENSION}"
      aria-label={t('Notebook file')}
      hidden
      onchange={importFile}
    />
  </div>
  {#if problem}<Notice tone="error"><p>{problem}</p></Notice>{/if}
  {#each entries?.filter((entry) => entry.kind === 'unreadable') ?? [] as { name, message } (name)}
    <Notice tone="warning"><p>{message}</p></Notice>
  {/each}
  {#if own.length === 0}
    <p class="note">
      {entries
        ? t('None yet. Start a new one, or duplicate one of those below.')
        : t('Looking for stored notebooks…')}
    </p>
  {:else}
    <ul aria-label={t('My notebooks')}>
      {#each own as entry (entry.name)}
        {@const when = formatDate(entry.savedAt, {
          dateStyle: 'medium',
          timeStyle: 'short',
        })}
        <NotebookRow
          title={titleOf(entry.text)}
          href={notebookLink(entry.name)}
          note={entry.trusted
            ? t('Saved {when}', { when })
            : t('Saved {when}; not yet allowed to run', { when })}
        >
          <button class="quiet" onclick={() => (asking = { action: 'rename', entry })}>{t('Rename')}</button>
          {@render copies(entry.text, entry.trusted)}
          <button class="quiet" onclick={() => (asking = { action: 'delete', entry })}>{t('Delete')}</button>
        </NotebookRow>
      {/each}
    </ul>
  {/if}

  <h2>{t('Shipped with Shufflebook')}</h2>
  <ul aria-label={t('Shipped notebooks')}>
    {#each SHIPPED as { name, text } (name)}
      {@const stored = saved.find((entry) => entry.name === name)}
      {@const edit = stored && inPageLanguage(stored, normalise(text))}
      <NotebookRow title={titleOf(edit?.text ?? text)} href={notebookLink(name)} note={editNote(edit, text)}>
        {@render copies(edit?.text ?? text, true)}
      </NotebookRow>
    {/each}
  </ul>
</div>

{#if asking}
  {@const { action, entry } = asking}
  {#if action === 'rename'}
    <RenameDialog text={entry.text} onrename={(text) => act(() => rename(entry, text))} {onclose} />
  {:else}
    <Modal title={t('Delete “{title}”?', { title: titleOf(entry.text) })} width="28rem" {onclose}>
      <div class="stack">
        <p class="note">{t('The notebook and its results go for good. Your tables stay.')}</p>
        <div>
          <button class="primary" onclick={() => act(() => remove(entry))}>{t('Delete the notebook')}</button>
        </div>
      </div>
    </Modal>
  {/if}
{/if}

<style>
  .page {
    max-width: 52rem;
  }
  .head {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: 0.5rem;
  }
  h1 {
    flex: 1 0 16rem;
    font: 600 clamp(2rem, 5vw, 2.75rem) / 1.3 var(--serif);
  }
  h2 {
    margin-top: 2rem;
    font: 600 1.35rem var(--serif);
  }
  ul {
    margin: 0;
    padding: 0;
    border-top: 1px solid var(--line);
  }
</style>
