<script lang="ts">
  import { t } from '#messages';
  import { reason, ShufflebookError } from '../../engine';
  import { CELL_KINDS } from '../document/new-cells';
  import { givesTable, resultName, VIEW_NAME, type Visibility } from '../document/notebook-file';
  import { isRunnable } from '../state/cell-state';
  import type { CellState, OpenNotebook } from '../state/open-notebook.svelte';
  import AddCell from './add-cell.svelte';
  import { focusCell } from './focus-cell';
  import { FormDraft } from './form-draft.svelte';

  let { notebook, cell }: { notebook: OpenNotebook; cell: CellState } = $props();

  let adding = $state(false);

  const index = $derived(notebook.cells.indexOf(cell));
  const label = $derived(cell.kind === 'markdown' ? `${CELL_KINDS.markdown} ${index + 1}` : cell.cell.id);

  const hideable = $derived.by((): [key: keyof Visibility, show: string, hide: string][] => {
    if (!isRunnable(cell)) return [['hideOutput', t('Show'), t('Hide')]];
    const isForm = ['chart', 'task', 'data'].includes(cell.kind);
    return [
      isForm ? ['hideCode', t('Show form'), t('Hide form')] : ['hideCode', t('Show code'), t('Hide code')],
      ['hideOutput', t('Show output'), t('Hide output')],
    ];
  });

  function move(by: -1 | 1): void {
    const to = index + by;
    if (!notebook.cells[to]) return;
    notebook.move(cell, by);
    void focusCell(to, by < 0 ? 'up' : 'down');
  }

  function remove(): void {
    void focusCell(Math.max(0, index - 1), 'add');
    notebook.remove(cell);
  }

  function edit(): void {
    if (isRunnable(cell)) return;
    cell.editing = !cell.editing;
    if (cell.editing) void focusCell(index);
  }

  const naming = new FormDraft(
    () => cell,
    () => ({ name: resultName(cell.cell) ?? '' }),
    (typed, start) => {
      if (!givesTable(cell)) return;
      const wanted = typed.name?.trim().toLowerCase();
      const fault = wanted ? faultIn(wanted) : undefined;
      const name = (fault ? start.name : wanted) || undefined;
      if (name !== cell.cell.name) cell.cell = { ...cell.cell, name };
      if (fault) throw new ShufflebookError('input', reason('INVALID_CELL_NAME', '{fault}', { fault }));
    },
  );

  function faultIn(name: string): string | undefined {
    if (!VIEW_NAME.test(name)) return t('Use letters, digits and underscores, a letter first.');
    const taken =
      notebook.workspace.has(name) ||
      notebook.cells.some((other) => other !== cell && resultName(other.cell) === name);
    return taken ? t('A table or another result has this name.') : undefined;
  }

  function finishName(field: HTMLInputElement): void {
    naming.finish();
    field.setCustomValidity(naming.problem ?? '');
    field.reportValidity();
  }
</script>

<div
  class="actions editing"
  class:open={adding}
  role="group"
  aria-label={t('Actions for {label}', { label })}
>
  <button class="quiet" data-action="add" aria-expanded={adding} onclick={() => (adding = !adding)}>
    {t('+ Add below')}
  </button>
  {#if adding}
    <AddCell {notebook} below={cell} onadd={() => (adding = false)} />
  {:else}
    {#if !isRunnable(cell)}
      <button class="quiet" data-action="edit" onclick={edit}>{cell.editing ? t('Done') : t('Edit')}</button>
    {/if}
    <button
      class="quiet"
      data-action="up"
      aria-label={t('Move up')}
      title={t('Move up')}
      aria-disabled={index === 0}
      onclick={() => move(-1)}
    >
      ↑
    </button>
    <button
      class="quiet"
      data-action="down"
      aria-label={t('Move down')}
      title={t('Move down')}
      aria-disabled={index === notebook.cells.length - 1}
      onclick={() => move(1)}
    >
      ↓
    </button>
    <button class="quiet" onclick={() => focusCell(notebook.cells.indexOf(notebook.duplicate(cell)))}>
      {t('Duplicate')}
    </button>
    <button class="quiet" onclick={remove}>{t('Delete')}</button>
    {#each hideable as [key, show, hide] (key)}
      <button
        class="quiet"
        title={t('Hidden parts are left out of articles, presentations and reports')}
        onclick={() => cell.hide(key, !cell.cell[key])}
      >
        {cell.cell[key] ? show : hide}
      </button>
    {/each}
    {#if givesTable(cell)}
      <input
        type="text"
        aria-label={t('Name of the result')}
        placeholder={t('Name the result')}
        title={t('Later cells can read a named result as a view.')}
        autocapitalize="off"
        spellcheck="false"
        bind:value={() => naming.fields.name, (name) => naming.set('name', name)}
        oninput={({ currentTarget }) => currentTarget.setCustomValidity('')}
        onchange={({ currentTarget }) => finishName(currentTarget)}
      />
    {/if}
  {/if}
</div>

<style>
  /* It lies in the gap between two cells, so that showing it moves nothing. */
  .actions {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    justify-self: start;
    margin: -1.1rem 0 -1.1rem -0.45rem;
    opacity: var(--actions-opacity, 0);
    transition: opacity 0.12s;
  }
  .open {
    opacity: 1;
  }
  @media (hover: none) {
    .actions:not(.open) {
      pointer-events: var(--actions-events, none);
    }
  }
  .actions > button {
    min-width: 1.75rem;
    color: var(--muted);
    font-weight: 400;
  }
  [aria-disabled='true'] {
    opacity: 0.45;
    cursor: default;
  }
  input {
    width: clamp(5rem, 100vw - 19rem, 9rem);
    height: 1.6rem;
    min-height: 0;
    margin-left: 0.25rem;
    border-color: var(--line);
    background: none;
    text-overflow: ellipsis;
  }
</style>
