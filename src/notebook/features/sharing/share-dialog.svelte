<script lang="ts">
  import { rich, t } from '#messages';
  import { formatItems } from '../../common/format';
  import { LANGUAGES, type Language } from '../../common/language';
  import { withLanguage } from '../../common/language-choice';
  import { toProblem } from '../../common/problem';
  import { notebookLink, sharedLink, type View } from '../../common/route';
  import { CELL_KINDS } from '../../document/new-cells';
  import { titleOf } from '../../document/title';
  import { isShown } from '../../state/blocks';
  import { isRunnable } from '../../state/cell-state';
  import type { OpenNotebook } from '../../state/open-notebook.svelte';
  import Disclosure from '../../widgets/disclosure.svelte';
  import Modal from '../../widgets/modal.svelte';
  import Notice from '../../widgets/notice.svelte';
  import { once } from '../../widgets/once';
  import { downloadNotebook } from '../library/notebook-text';
  import BundleForm from './bundle-form.svelte';
  import CopyField from './copy-field.svelte';
  import { embedSnippet } from './embed-snippet';
  import { encodeLink, MAX_LINK_LENGTH } from './link';
  import { tablesRead } from './tables-read';
  import Rich from '../../widgets/rich.svelte';

  interface Props {
    notebook: OpenNotebook;
    /** Whether it is as the site ships it, so that its own address will do for an embed. */
    unedited: boolean;
    onreport: () => void;
    onclose: () => void;
  }

  let { notebook, unedited, onreport, onclose }: Props = $props();

  let asArticle = $state(false);
  let embedded = $state('');
  let linked = $state<Language>();

  const encoding = $derived(encodeLink(notebook.text));
  const missing = $derived(tablesRead(notebook).filter(({ origin }) => origin !== 'generated'));
  const cells = $derived(
    notebook.cells.filter(isRunnable).filter((cell) => cell.kind !== 'data' && isShown(cell)),
  );

  const view = $derived<View | undefined>(asArticle ? 'read' : undefined);

  async function snippet(cell: string | undefined, language: Language | undefined): Promise<string> {
    const hash = unedited
      ? notebookLink(notebook.name, cell, 'embed')
      : sharedLink(await encoding, cell, 'embed');
    return embedSnippet(withLanguage(hash, language), titleOf(notebook.text), cell ? 640 : 900);
  }
</script>

<Modal title={t('Share this notebook')} width="36rem" {onclose}>
  <div class="stack">
    <h3>{t('As a link')}</h3>
    <p class="note">
      {t('It carries the text, the code and the knob positions, and none of your tables or results.')}
    </p>
    {#await encoding then payload}
      <CopyField
        label={t('Link')}
        action={t('Copy link')}
        text={withLanguage(sharedLink(payload, undefined, view), linked)}
        primary
      />
      <div class="row note">
        <label><input type="checkbox" bind:checked={asArticle} /> {t('Open it as an article')}</label>
        {t('{length, number} of {most, number} characters', {
          length: payload.length,
          most: MAX_LINK_LENGTH,
        })}
      </div>
    {:catch error}
      <Notice tone="warning"><p>{toProblem(error).message}</p></Notice>
    {/await}
    <label class="inline-field">
      {t('Language of the page')}
      <select bind:value={linked}>
        <option value={undefined}>{t('The reader’s own')}</option>
        {#each Object.entries(LANGUAGES) as [tag, name] (tag)}<option value={tag} lang={tag}>
            {name}
          </option>{/each}
      </select>
    </label>
    {#if missing.length > 0}
      <Notice tone="info">
        <p>
          <Rich
            text={rich(
              'A reader will not have your {tables}. Send a bundle, or put the data on this site and add a <b>{kind}</b> cell.',
              { tables: formatItems(missing.map(({ name }) => name)), kind: CELL_KINDS.data },
            )}
          />
        </p>
      </Notice>
    {/if}

    <div class="row file">
      <div>
        <h3>{t('As a report')}</h3>
        <p class="note">{t('Prose, charts and final results, as an HTML file or a PDF.')}</p>
      </div>
      <button onclick={once(onreport)}>{t('Preview report…')}</button>
    </div>
    <div class="row file">
      <div>
        <h3>{t('As a file')}</h3>
        <p class="note">{t('Plain Markdown, without results.')}</p>
      </div>
      <button onclick={once(() => downloadNotebook(notebook.text))}>{t('Download Markdown')}</button>
    </div>
    <div class="file">
      <Disclosure summary={t('As a bundle, with its tables')}>
        <div class="stack"><BundleForm {notebook} /></div>
      </Disclosure>
    </div>
    <div class="file">
      <Disclosure summary={t('Embedded in another page')}>
        <div class="stack">
          <label class="inline-field">
            {t('Show')}
            <select bind:value={embedded}>
              <option value="">{t('The whole notebook')}</option>
              {#each cells as { cell } (cell.id)}<option value={cell.id}>
                  {CELL_KINDS[cell.kind]}: {cell.id}
                </option>{/each}
            </select>
          </label>
          {#await snippet(embedded || undefined, linked) then text}
            <CopyField label={t('Snippet')} action={t('Copy snippet')} {text} />
          {:catch}
            <p class="note">
              <Rich
                text={rich(
                  'It does not fit in a link. Build it into a site with <code>shufflebook site</code>, and embed it from there.',
                )}
              />
            </p>
          {/await}
        </div>
      </Disclosure>
    </div>
  </div>
</Modal>

<style>
  .stack {
    gap: 0.4rem;
  }

  .row {
    display: flex;
    align-items: center;
    justify-content: space-between;
    gap: 0.75rem;
  }

  .file {
    margin-top: 0.5rem;
    padding-top: 0.9rem;
    border-top: 1px solid var(--line);
  }

  .file :global(summary) {
    color: var(--text);
    font-size: 0.9375rem;
    font-weight: 600;
  }
</style>
