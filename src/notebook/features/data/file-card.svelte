<script lang="ts">
  import type { FileKind } from '../../../host/api';
  import { countOf, formatBytes } from '../../common/format';
  import type { FileGroup, ImportDraft } from '../../state/import-draft.svelte';
  import DataTable from '../../widgets/data-table.svelte';
  import Notice from '../../widgets/notice.svelte';
  import Warnings from '../../widgets/warnings.svelte';
  import FileChoices from './file-choices.svelte';
  import FileMapping from './file-mapping.svelte';

  let { draft, group, alone }: { draft: ImportDraft; group: FileGroup; alone: boolean } = $props();

  const KINDS: Record<FileKind, string> = {
    text: 'Delimited text',
    json: 'JSON',
    parquet: 'Parquet',
    arrow: 'Arrow',
    xlsx: 'Excel workbook',
    'access-log': 'Access log',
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
      ? countOf(previews.length, 'file')
      : previews.length > 1 && `and ${countOf(previews.length - 1, 'more file')}`,
    formatBytes(previews.reduce((sum, { bytes }) => sum + bytes, 0)),
    readable && KINDS[preview.kind],
    preview.layout,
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
        {leftOut ? 'Include' : 'Leave out'}
      </button>
    {/if}
  </header>
  {#if leftOut}
    <p class="note">Left out.</p>
  {:else}
    {#each preview.questions as { about, message }, i (i)}
      <Notice tone={about === 'file' ? 'error' : 'warning'}>
        <p>{message}</p>
        {#if about === 'table'}
          <p>Choose its table below, and then the column for each field.</p>
        {:else if about === 'dateOrder'}
          <div class="answers">
            <button onclick={() => draft.correct(group, { dateOrder: 'day-first' })}>
              Day first: 01/02 is 1 February
            </button>
            <button onclick={() => draft.correct(group, { dateOrder: 'month-first' })}>
              Month first: 01/02 is 2 January
            </button>
          </div>
        {/if}
      </Notice>
    {/each}
    {#if readable}
      <div>
        <DataTable
          download={false}
          label="First rows"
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
    <Warnings warnings={previews.flatMap(({ warnings }) => warnings).slice(0, WARNINGS_SHOWN)} />
    {#if preview.remembered || draft.isCorrected(group)}
      <div>
        <button class="quiet" onclick={() => draft.reset(group)}>
          Drop the corrections and detect again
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
