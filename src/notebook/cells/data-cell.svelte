<script lang="ts">
  import { countOf } from '../common/format';
  import { parseDataFile } from '../document/data-file';
  import { writeSpec } from '../document/json-spec';
  import type { DataCellState } from '../state/data-cell-state';
  import Notice from '../widgets/notice.svelte';
  import { once } from '../widgets/once';
  import Warnings from '../widgets/warnings.svelte';
  import CellPart from './cell-part.svelte';
  import { FormDraft } from './form-draft.svelte';
  import RunControls from './run-controls.svelte';

  let { cell, readonly }: { cell: DataCellState; readonly: boolean } = $props();

  const FIELDS = [
    { key: 'file', label: 'A file on this site', placeholder: 'data/orders.csv' },
    { key: 'table', label: 'Is read as the table', placeholder: 'orders' },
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

<section id={cell.cell.id} class="stack" aria-label="Data cell {cell.cell.id}" aria-busy={cell.run.running}>
  {#if !readonly}
    <CellPart hidden={cell.cell.hideCode} summary="The data file">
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
      <p>{cell.problem?.message} The cells below read yours.</p>
      <div>
        <button onclick={once(() => cell.execute({ replace: true }))}>Replace my {cell.spec.table}</button>
      </div>
    </Notice>
  {:else if cell.problem}
    <Notice tone="error"><p>{cell.problem.message}</p></Notice>
  {:else if current && table && !cell.cell.hideOutput}
    <p class="note"><code>{table.name}</code> has {countOf(table.rows, 'row')}, from {cell.spec.file}.</p>
    <Warnings warnings={cell.output?.warnings ?? []} />
  {/if}
  {#if cell.automatic && !current && !cell.wouldReplace}<RunControls {cell} />{/if}
</section>
