<script lang="ts">
  import { onMount } from 'svelte';
  import { t } from '#messages';
  import type { ImportOptions, TableSummary } from '../../../host/api';
  import type { ImportMode } from '../../../ingest';
  import { formatItems } from '../../common/format';
  import type { DataLoader } from '../../state/data-loader.svelte';
  import type { ImportDraft } from '../../state/import-draft.svelte';
  import Modal from '../../widgets/modal.svelte';
  import Notice from '../../widgets/notice.svelte';
  import { once } from '../../widgets/once';
  import Warnings from '../../widgets/warnings.svelte';
  import ChoiceField from './choice-field.svelte';
  import FieldGrid from './field-grid.svelte';
  import FileCard from './file-card.svelte';
  import { effectWarnings, targetsOf } from './import-effects';

  interface Props {
    draft: ImportDraft;
    loader: DataLoader;
    tables: readonly TableSummary[];
  }

  let { draft, loader, tables }: Props = $props();

  const MODES: [ImportMode, string][] = [
    ['append', t('Append')],
    ['replace', t('Replace')],
  ];

  const { groups, included, ready, wantedFiles } = $derived(draft);
  const targets = $derived(targetsOf(included, tables));
  const asking = $derived(included.find(({ questions }) => questions.length > 0));
  /** Absent while the buttons choose for all tables. */
  let modes = $state<Record<string, ImportMode>>();

  const modeOf = (table: string): ImportMode | undefined =>
    draft.appendTo ? 'append' : modes && (Object.hasOwn(modes, table) ? modes[table] : 'append');
  const warnings = $derived(effectWarnings(targets, tables, modeOf));
  const stored = $derived(
    t('You already have {tables}. Appending keeps those rows, and replacing deletes them.', {
      tables: formatItems(
        targets.map(({ name, rows }) =>
          t('{name} ({rows, plural, one {# row} other {# rows}})', { name, rows }),
        ),
      ),
    }),
  );
  const wouldEmpty = $derived(targets.some(({ name, empty }) => empty && modeOf(name) !== 'append'));

  const start = once((mode: ImportOptions['mode']) => loader.importDraft(draft, mode));

  function startEach(): void {
    void start(Object.fromEntries(targets.map(({ name }) => [name, modeOf(name) ?? 'append'])));
  }

  onMount(() => {
    draft.resume();
    return () => draft.stop();
  });
</script>

<Modal title={t('Import preview')} width="62rem" onclose={() => loader.closePreview()}>
  <div class="stack" aria-busy={draft.run.running}>
    {#each groups as group (group.key)}
      <FileCard {draft} {group} alone={groups.length === 1} />
    {/each}
    <footer class="stack">
      {#if draft.problem}<Notice tone="error"><p>{draft.problem}</p></Notice>{/if}
      {#if draft.fullProblem}
        <Notice tone="warning">
          <p>{t('Only the first rows were checked. {problem}', { problem: draft.fullProblem })}</p>
        </Notice>
      {/if}
      {#if modes}
        <FieldGrid label={t('What happens to each table')}>
          {#each targets as { name, rows } (name)}
            <ChoiceField
              label={t('{name} ({rows, plural, one {# row} other {# rows}})', { name, rows })}
              value={modeOf(name)}
              options={MODES}
              onchoose={(mode) => (modes = { ...modes, [name]: mode })}
            />
          {/each}
        </FieldGrid>
      {/if}
      <Warnings
        warnings={targets.length > 0 && !draft.appendTo && !modes ? [stored, ...warnings] : warnings}
      />
      {#if draft.otherZone && draft.sessionZone}
        <label class="note">
          <input type="checkbox" bind:checked={draft.adoptZone} />
          {t('Count days and hours in {zone} from now on, not in {current}', {
            zone: draft.otherZone,
            current: draft.sessionZone,
          })}
        </label>
      {/if}
      {#if draft.corrected}
        <label class="note">
          <input type="checkbox" bind:checked={draft.remember} />
          {t('Remember my corrections for files like these')}
        </label>
      {/if}
      <div class="actions">
        <p class="note" role="status">
          {#if draft.run.running}
            {t('Reading the files…')}
          {:else if asking}
            {t('There is a question about {name}.', { name: asking.name })}
          {:else if groups.length > 0 && included.length === 0}
            {t('Every file is left out.')}
          {:else if draft.fullRun.running}
            {t('Checking all the rows…')}
          {/if}
        </p>
        {#if !draft.appendTo}
          <button
            title={t('For spark.read, sc.textFile and LOAD DATA. No table is made.')}
            disabled={wantedFiles.length === 0}
            onclick={() => loader.keepDraft(draft)}
          >
            {wantedFiles.length === 1 ? t('Keep as a file') : t('Keep as files')}
          </button>
        {/if}
        {#if modes || (targets.length === 0 && !draft.appendTo)}
          <button class="primary" disabled={!ready || wouldEmpty} onclick={startEach}>{t('Import')}</button>
        {:else}
          {#if targets.length > 1}
            <button class="quiet" onclick={() => (modes = {})}>{t('Choose for each table')}</button>
          {/if}
          {#if !draft.appendTo}
            <button disabled={!ready || wouldEmpty} onclick={() => start('replace')}>{t('Replace')}</button>
          {/if}
          <button class="primary" disabled={!ready} onclick={() => start('append')}>{t('Append')}</button>
        {/if}
      </div>
    </footer>
  </div>
</Modal>

<style>
  /* Stays in sight however many files there are. It reaches over the dialog's padding. */
  footer {
    position: sticky;
    bottom: -1.25rem;
    gap: 0.5rem;
    margin: 0 -1.25rem -1.25rem;
    padding: 0.75rem 1.25rem;
    border-top: 1px solid var(--line);
    background: var(--surface);
  }
  .actions {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    justify-content: flex-end;
    gap: 0.5rem;
  }
  .actions p {
    flex: 1 1 auto;
    overflow-wrap: anywhere;
  }
</style>
