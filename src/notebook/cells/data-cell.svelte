<script lang="ts">
  import { rich, t } from '#messages';
  import { joinSentences } from '../common/format';
  import { parseDataFile } from '../document/data-file';
  import { writeSpec } from '../document/json-spec';
  import type { DataCellState } from '../state/data-cell-state';
  import Notice from '../widgets/notice.svelte';
  import { once } from '../widgets/once';
  import Warnings from '../widgets/warnings.svelte';
  import CellPart from './cell-part.svelte';
  import { FormDraft } from './form-draft.svelte';
  import RunControls from './run-controls.svelte';
  import Rich from '../widgets/rich.svelte';

  let { cell, readonly }: { cell: DataCellState; readonly: boolean } = $props();

  const FIELDS = [
    { key: 'file', label: t('A file on this site'), placeholder: 'data/orders.csv' },
    { key: 'table', label: t('Is read as the table'), placeholder: 'orders' },
  ] as const;

  const draft = new FormDraft(
    () => cell,
    () => ({ table: cell.spec.table ?? '', file: cell.spec.file ?? '' }),
    (typed, start) => {
      const { table, file } = { ...start, ...typed };
      cell.edit(
        writeSpec(
          parseDataFile(writeSpec({ table: table.trim() || undefined, file: file.trim() || undefined })),
        ),
      );
    },
  );
  const table = $derived(cell.workspace.tables.find(({ name }) => name === cell.spec.table));
  const current = $derived(cell.output && !cell.staleness && !cell.failure && !cell.run.running);
</script>

<section
  id={cell.cell.id}
  class="stack"
  aria-label={t('Data cell {id}', { id: cell.cell.id })}
  aria-busy={cell.run.running}
>
  {#if !readonly}
    <CellPart hidden={cell.cell.hideCode} summary={t('The data file')}>
      <div class="toolbar">
        {#each FIELDS as { key, label, placeholder } (key)}
          <label class="field">
            {label}
            <input
              type="text"
              {placeholder}
              autocapitalize="off"
              spellcheck="false"
              bind:value={() => draft.fields[key], (value) => draft.set(key, value)}
              onchange={() => draft.finish()}
            />
          </label>
        {/each}
      </div>
      {#if draft.problem}<p class="note" role="alert">{draft.problem}</p>{/if}
    </CellPart>
  {/if}
  {#if cell.wouldReplace}
    <Notice tone="warning">
      <p>{joinSentences([cell.problem?.message, t('The cells below read yours.')])}</p>
      <div>
        <button onclick={once(() => cell.execute({ replace: true }))}>
          {t('Replace my {table}', { table: cell.spec.table ?? '' })}
        </button>
      </div>
    </Notice>
  {:else if cell.problem}
    <Notice tone="error"><p>{cell.problem.message}</p></Notice>
  {:else if current && table && !cell.cell.hideOutput}
    <p class="note">
      <Rich
        text={rich('<code>{table}</code> has {rows, plural, one {# row} other {# rows}}, from {file}.', {
          table: table.name,
          rows: table.rows,
          file: cell.spec.file ?? '',
        })}
      />
    </p>
    <Warnings warnings={cell.output?.warnings ?? []} />
  {/if}
  {#if cell.automatic && !current && !cell.wouldReplace}<RunControls {cell} />{/if}
</section>
