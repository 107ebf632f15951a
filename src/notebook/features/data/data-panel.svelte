<script lang="ts">
  import { rich, t } from '#messages';
  import { groupBy } from '../../../engine';
  import type { TableSummary } from '../../../host/api';
  import RunProgress from '../../inspector/run-progress.svelte';
  import { FIRST_DEMO, type DataLoader } from '../../state/data-loader.svelte';
  import { ACTIONS, INPUT_TABLES, isInternal } from '../../state/input-tables';
  import type { Workspace } from '../../state/workspace.svelte';
  import Disclosure from '../../widgets/disclosure.svelte';
  import DropZone from './drop-zone.svelte';
  import { chooseFiles, inputFiles } from './file-chooser';
  import FilesSection from './files-section.svelte';
  import GenerateDialog from './generate-dialog.svelte';
  import ImportDialog from './import-dialog.svelte';
  import MissingColumnsNote from './missing-columns-note.svelte';
  import TableDialog from './table-dialog.svelte';
  import TableList from './table-list.svelte';
  import Rich from '../../widgets/rich.svelte';

  interface Props {
    workspace: Workspace;
    loader: DataLoader;
    /** Whether the tables are listed only on asking. */
    folded: boolean;
  }

  let { workspace, loader, folded }: Props = $props();

  const ORDER = [...INPUT_TABLES.keys()];
  let panel: HTMLElement;
  let picker: HTMLInputElement;
  let generating = $state(false);
  let openedName = $state<string>();
  let settings = $state.raw<typeof FIRST_DEMO>(FIRST_DEMO);

  const place = ({ name }: TableSummary): number =>
    INPUT_TABLES.has(name) ? ORDER.indexOf(name) : ORDER.length;
  const sources = $derived(
    workspace.tables.filter((table) => !isInternal(table)).sort((a, b) => place(a) - place(b)),
  );
  /** The database, if the table is in one that is named as those of Spark's event logs are. */
  const logOf = ({ name }: { name: string }): string => /^log_\w+(?=\.)/.exec(name)?.[0] ?? '';
  const computed = $derived(workspace.tables.filter(isInternal));
  const opened = $derived(workspace.tables.find(({ name }) => name === openedName));
  const job = $derived(loader.run.records.jobs.at(-1)?.description);

  const summary = $derived.by(() => {
    const log = sources.find(({ name }) => name === ACTIONS);
    if (!log) return t('{count, plural, one {# table} other {# tables}}', { count: sources.length });
    const { rows, files, origin } = log;
    if (origin === 'generated')
      return t('{rows, plural, one {# action} other {# actions}} of a demo shop', { rows });
    return files.length > 1
      ? t(
          '{rows, plural, one {# action} other {# actions}} from {files, plural, one {# file} other {# files}}',
          { rows, files: files.length },
        )
      : t('{rows, plural, one {# action} other {# actions}} from {source}', {
          rows,
          source: files.at(0) ?? 'SQL',
        });
  });

  function pick(): void {
    const files = inputFiles(picker);
    // Otherwise choosing the same file again would fire no event.
    picker.value = '';
    if (files.length > 0) loader.preview(files);
  }
</script>

{#snippet tables()}
  <TableList
    label={t('Tables')}
    tables={sources.filter((table) => !logOf(table))}
    onopen={(name) => (openedName = name)}
  />
  {#each groupBy(sources.filter(logOf), logOf) as [database, ofLog] (database)}
    <Disclosure summary={database}>
      <TableList
        label={database}
        tables={ofLog}
        prefix="{database}."
        onopen={(name) => (openedName = name)}
      />
    </Disclosure>
  {/each}
  {#if computed.length > 0}
    <Disclosure
      summary={t('{count, plural, one {# table} other {# tables}} computed from these', {
        count: computed.length,
      })}
    >
      <TableList label={t('Computed tables')} tables={computed} onopen={(name) => (openedName = name)} />
    </Disclosure>
  {/if}
{/snippet}

<section
  bind:this={panel}
  class="card stack"
  class:folded
  aria-label={t('Data')}
  aria-busy={loader.run.running}
>
  {#if workspace.tables.length === 0}
    <p class="note">
      {workspace.state.kind === 'starting' ? t('Looking for stored tables…') : t('No tables yet.')}
    </p>
  {:else if folded}
    <Disclosure {summary}><div class="stack">{@render tables()}</div></Disclosure>
  {:else}
    {@render tables()}
  {/if}
  <MissingColumnsNote tables={workspace.tables} />
  {#if workspace.state.kind === 'ready'}
    <FilesSection kept={loader.kept} hasStorage={workspace.state.status.lasting} brief={folded} />
  {/if}

  {#if loader.run.running}
    <div class="row">
      <RunProgress run={loader.run} label={loader.activity} />
      <button onclick={() => loader.run.stop()}>{t('Stop')}</button>
    </div>
    {#if job}<p class="note step">{job}</p>{/if}
  {/if}

  <fieldset class="row" disabled={workspace.state.kind === 'failed'}>
    <button class="primary" onclick={() => picker.click()}>{t('Analyse my logs…')}</button>
    <!-- Until the stored tables are known, it could not warn before replacing them. -->
    <button disabled={workspace.state.kind !== 'ready'} onclick={() => (generating = true)}>
      {t('Generate demo data…')}
    </button>
  </fieldset>
  <p class="note">
    <Rich text={rich('Or drop files on the page, or <choose>choose a folder</choose>')}>
      {#snippet choose(text)}<button
          class="quiet"
          disabled={workspace.state.kind === 'failed'}
          onclick={() => chooseFiles('folder', (files) => loader.preview(files))}
        >
          {text}
        </button>{/snippet}
    </Rich>
  </p>
  <input bind:this={picker} type="file" multiple hidden onchange={pick} />
</section>

<DropZone {loader} ondrop={() => panel.scrollIntoView({ block: 'nearest' })} />

{#if loader.draft}
  {#key loader.draft}<ImportDialog draft={loader.draft} {loader} tables={workspace.tables} />{/key}
{/if}

{#if opened}
  {#key opened.name}
    <TableDialog
      table={opened}
      editable={!isInternal(opened)}
      {workspace}
      onappend={(files) => loader.preview(files, openedName)}
      onclose={() => (openedName = undefined)}
    />
  {/key}
{/if}

{#if generating}
  <GenerateDialog
    last={settings}
    tables={workspace.tables}
    ongenerate={(chosen) => loader.generate((settings = chosen))}
    onclose={() => (generating = false)}
  />
{/if}

<style>
  section {
    gap: 0.6rem;
  }
  .folded {
    gap: 0.35rem;
    padding-block: 0.5rem 0.25rem;
    overflow-wrap: anywhere;
  }
  .row {
    display: flex;
    align-items: center;
    gap: 0.5rem;
  }
  .step {
    overflow: hidden;
    text-overflow: ellipsis;
    white-space: nowrap;
  }
  p button {
    padding: 0;
  }
  fieldset {
    flex-wrap: wrap;
    min-width: 0;
    margin: 0;
    padding: 0;
    border: 0;
  }
  fieldset button {
    flex: 1;
  }
</style>
