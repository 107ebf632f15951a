<script lang="ts">
  import { t, translate } from '#messages';
  import type { FileKind } from '../../../host/api';
  import { wordField, wordList } from '../../common/engine-text';
  import { formatBytes } from '../../common/format';
  import type { FileGroup, ImportDraft } from '../../state/import-draft.svelte';
  import DataTable from '../../widgets/data-table.svelte';
  import Notice from '../../widgets/notice.svelte';
  import Warnings from '../../widgets/warnings.svelte';
  import FileChoices from './file-choices.svelte';
  import FileMapping from './file-mapping.svelte';

  let { draft, group, alone }: { draft: ImportDraft; group: FileGroup; alone: boolean } = $props();

  const KINDS: Record<FileKind, string> = {
    text: t('Delimited text'),
    json: 'JSON',
    parquet: 'Parquet',
    arrow: 'Arrow',
    xlsx: t('Excel workbook'),
    'access-log': t('Access log'),
  };
  const ROWS_SHOWN = 4;
  const WARNINGS_SHOWN = 5;

  const { previews, leftOut } = $derived(group);
  const preview = $derived(previews.find(({ questions }) => questions.length > 0) ?? previews[0]);
  const readable = $derived(preview.columns.length > 0);
  const events = $derived(previews.flatMap(({ choices }) => Object.entries(choices.events ?? {})));
  const folder = $derived.by(() => {
    const path = preview.name.slice(0, preview.name.lastIndexOf('/') + 1);
    return path && previews.length > 1 && previews.every(({ name }) => name.startsWith(path))
      ? path
      : undefined;
  });
  const facts = $derived([
    folder
      ? t('{count, plural, one {# file} other {# files}}', { count: previews.length })
      : previews.length > 1 &&
        t('and {count, plural, one {# more file} other {# more files}}', { count: previews.length - 1 }),
    formatBytes(previews.reduce((sum, { bytes }) => sum + bytes, 0)),
    readable && KINDS[preview.kind],
    preview.layout && translate(preview.layout),
  ]);
</script>

<section class="stack" aria-label={previews[0].name}>
  <header>
    <div>
      <h3>{folder ?? preview.name}</h3>
      <p class="note">{[...new Set(facts)].filter(Boolean).join(' · ')}</p>
    </div>
    {#if !alone}
      <button class="quiet" onclick={() => draft.leaveOut(group, !leftOut)}>
        {leftOut ? t('Include') : t('Leave out')}
      </button>
    {/if}
  </header>
  {#if leftOut}
    <p class="note">{t('Left out.')}</p>
  {:else}
    {#each preview.questions as question, i (i)}
      {@const { about } = question}
      <Notice tone={about === 'file' ? 'error' : 'warning'}>
        <p>{wordField(question, 'message')}</p>
        {#if about === 'table'}
          <p>{t('Choose its table below, and then the column for each field.')}</p>
        {:else if about === 'dateOrder'}
          <div class="answers">
            <button onclick={() => draft.correct(group, { dateOrder: 'day-first' })}>
              {t('Day first: 01/02 is 1 February')}
            </button>
            <button onclick={() => draft.correct(group, { dateOrder: 'month-first' })}>
              {t('Month first: 01/02 is 2 January')}
            </button>
          </div>
        {/if}
      </Notice>
    {/each}
    {#if readable}
      <div>
        <DataTable
          download={false}
          label={t('First rows')}
          columns={preview.columns.map((name) => ({ name }))}
          rows={preview.rows.slice(0, ROWS_SHOWN)}
        />
      </div>
    {/if}
    {#if readable || Object.keys(preview.choices).length > 0}
      <FileChoices
        {preview}
        fixedTable={draft.appendTo !== undefined}
        ontable={(table) => draft.setTable(group, table)}
        oncorrect={(change) => draft.correct(group, change)}
      />
      <FileMapping {preview} {events} open={alone} oncorrect={(change) => draft.correct(group, change)} />
    {/if}
    <Warnings warnings={previews.flatMap((each) => wordList(each, 'warnings')).slice(0, WARNINGS_SHOWN)} />
    {#if preview.remembered || draft.isCorrected(group)}
      <div>
        <button class="quiet" onclick={() => draft.reset(group)}>
          {t('Drop the corrections and detect again')}
        </button>
      </div>
    {/if}
  {/if}
</section>

<style>
  section {
    padding-top: 0.75rem;
    border-top: 1px solid var(--line);
  }
  header {
    display: flex;
    align-items: start;
    justify-content: space-between;
    gap: 0.5rem;
  }
  h3,
  p {
    overflow-wrap: anywhere;
  }
  .answers {
    display: flex;
    flex-wrap: wrap;
    gap: 0.5rem;
  }
</style>
