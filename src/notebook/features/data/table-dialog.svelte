<script lang="ts">
  import { t } from '#messages';
  import type { InputFile, Shufflebook, SqlResult, TableSummary } from '../../../host/api';
  import { formatBytes } from '../../common/format';
  import { toProblem } from '../../common/problem';
  import { INPUT_TABLES } from '../../state/input-tables';
  import type { Workspace } from '../../state/workspace.svelte';
  import DataTable from '../../widgets/data-table.svelte';
  import Modal from '../../widgets/modal.svelte';
  import Notice from '../../widgets/notice.svelte';
  import { ignoreRepeatedClicks, once } from '../../widgets/once';
  import { resultColumns } from '../../widgets/table-column';
  import { chooseFiles } from './file-chooser';
  import MissingColumnsNote from './missing-columns-note.svelte';

  interface Props {
    table: TableSummary;
    editable: boolean;
    workspace: Workspace;
    onappend: (files: InputFile[]) => void;
    onclose: () => void;
  }

  let { table, editable, workspace, onappend, onclose }: Props = $props();

  const PREVIEW_ROWS = 50;

  let step = $state<'looking' | 'renaming' | 'deleting'>('looking');
  let working = $state(false);
  let problem = $state<string>();
  const name = $derived(table.name);
  // Not from `table`, which every refresh of the tables replaces: that would undo the typing.
  let newName = $derived(name);
  const unnamed = $derived(table.files.length - 1);

  async function firstRows(of: string): Promise<SqlResult> {
    const engine = await workspace.engine;
    // Whatever USE has chosen, `default` finds any table by its name in the catalog.
    return engine.sql(`SELECT * FROM default.\`${of.replaceAll('`', '``')}\` LIMIT ${PREVIEW_ROWS}`);
  }

  const change = once(async (call: (engine: Shufflebook) => Promise<void>) => {
    working = true;
    try {
      await call(await workspace.engine);
      await workspace.refreshTables();
      onclose();
    } catch (error) {
      problem = toProblem(error).message;
    }
    working = false;
  });

  function rename(event: SubmitEvent): void {
    event.preventDefault();
    void change((engine) => engine.renameTable(name, newName.trim()));
  }

  function append(files: InputFile[]): void {
    onappend(files);
    onclose();
  }

  function go(next: typeof step): void {
    // The step's buttons take the place of the one that was pressed.
    ignoreRepeatedClicks();
    step = next;
    problem = undefined;
  }

  // The button that was pressed is gone, and with it the focus.
  function focus(element: HTMLElement): void {
    element.focus();
  }
</script>

<Modal title={name} width="62rem" {onclose}>
  <div class="stack">
    <p class="note">
      {t('{rows, plural, one {# row} other {# rows}}, {size}.', {
        rows: table.rows,
        size: formatBytes(table.bytes),
      })}
      {#if table.files.length > 0}
        {unnamed > 0
          ? t('Read from {file} and {unnamed, plural, one {# more file} other {# more files}}.', {
              file: table.files[0],
              unnamed,
            })
          : t('Read from {file}.', { file: table.files[0] })}
      {/if}
    </p>
    <MissingColumnsNote tables={[table]} />
    {#await firstRows(name)}
      <p class="note" role="status">{t('Reading its first rows…')}</p>
    {:then { columns, types, rows }}
      <div>
        <DataTable
          label={t('First rows')}
          columns={resultColumns({ columns, types, rows })}
          download={false}
          {rows}
        />
      </div>
    {:catch error}
      <Notice tone="error"><p>{toProblem(error).message}</p></Notice>
    {/await}
    {#if problem}<Notice tone="error"><p>{problem}</p></Notice>{/if}
    {#if step === 'renaming'}
      {#if INPUT_TABLES.has(name)}
        <Notice tone="warning">
          <p>{t('The analyses find this table by its name, and go without it until you rename it back.')}</p>
        </Notice>
      {/if}
      <form class="row" onsubmit={rename}>
        <label class="field">
          {t('New name')} <input type="text" required bind:value={newName} {@attach focus} />
        </label>
        <button class="primary" disabled={working || newName === name}>{t('Rename')}</button>
        <button type="button" onclick={() => go('looking')}>{t('Cancel')}</button>
      </form>
    {:else if step === 'deleting'}
      <Notice tone="warning">
        <p>
          {t(
            'This deletes {name} and its {rows, plural, one {# row} other {# rows}} from this browser. Your files are not touched.',
            { name, rows: table.rows },
          )}
        </p>
        <div class="row">
          <button disabled={working} onclick={() => change((engine) => engine.dropTable(name))}>
            {t('Delete the table')}
          </button>
          <button onclick={() => go('looking')} {@attach focus}>{t('Keep it')}</button>
        </div>
      </Notice>
    {:else if editable}
      <div class="row">
        {#if table.origin !== 'generated'}
          <button onclick={() => chooseFiles('files', append)}>{t('Append files…')}</button>
        {/if}
        <button onclick={() => go('renaming')}>{t('Rename…')}</button>
        <button onclick={() => go('deleting')}>{t('Delete…')}</button>
      </div>
    {/if}
  </div>
</Modal>

<style>
  p {
    overflow-wrap: anywhere;
  }
  .row {
    display: flex;
    flex-wrap: wrap;
    align-items: end;
    gap: 0.5rem;
  }
</style>
