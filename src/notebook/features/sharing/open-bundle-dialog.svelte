<script lang="ts">
  import { SvelteMap } from 'svelte/reactivity';
  import { rich, t } from '#messages';
  import type { BundleSummary } from '../../../host/api';
  import { wordList } from '../../common/engine-text';
  import { toProblem } from '../../common/problem';
  import { titleOf } from '../../document/title';
  import type { DataLoader } from '../../state/data-loader.svelte';
  import { ACTIONS, INPUT_TABLES } from '../../state/input-tables';
  import type { Workspace } from '../../state/workspace.svelte';
  import Modal from '../../widgets/modal.svelte';
  import Notice from '../../widgets/notice.svelte';
  import { once } from '../../widgets/once';
  import Warnings from '../../widgets/warnings.svelte';
  import { normalise } from '../library/notebook-text';
  import Rich from '../../widgets/rich.svelte';

  interface Props {
    file: Blob;
    loader: DataLoader;
    workspace: Workspace;
    onopen: (text: string) => Promise<void>;
  }

  let { file, loader, workspace, onopen }: Props = $props();

  const chosen = new SvelteMap<string, boolean>();
  let adding = $state(false);
  let problem = $state<string>();
  let warnings = $state.raw<readonly string[]>([]);

  async function read(): Promise<BundleSummary> {
    const bundle = await (await workspace.engine).readBundle(file);
    // Until then the demo's tables, or another tab's, may be missing from the list.
    await loader.idle();
    await workspace.refreshTables();
    return { ...bundle, notebook: normalise(bundle.notebook) };
  }

  const reading = read();
  const storedAs = (name: string): Workspace['tables'][number] | undefined =>
    workspace.tables.find((table) => table.name === name);
  const isUsers = (name: string): boolean => (storedAs(name)?.origin ?? 'generated') !== 'generated';
  const isTaken = (name: string): boolean => chosen.get(name) ?? !isUsers(name);

  /** The bundle's days were counted in its zone. The session follows, unless a log of the user's stays. */
  function zoneFor({ tables, timeZone }: BundleSummary): string | undefined {
    const taken = tables.filter(({ name }) => isTaken(name));
    const hasTimes = taken.some(({ columns }) => columns.some(({ type }) => type === 'timestamp'));
    const keepsLog = isUsers(ACTIONS) && !taken.some(({ name }) => name === ACTIONS);
    return hasTimes && !keepsLog && timeZone !== workspace.timeZone ? timeZone : undefined;
  }

  async function open(bundle: BundleSummary): Promise<void> {
    [adding, problem] = [true, undefined];
    const hadOwn = [...INPUT_TABLES.keys()].some(isUsers);
    try {
      const outcome = await loader.addBundle(
        file,
        bundle.tables.map(({ name }) => name).filter(isTaken),
        zoneFor(bundle),
      );
      if (outcome.kind === 'failed') problem = outcome.problem.message;
      if (outcome.kind !== 'done') return;
      await onopen(bundle.notebook);
      // The dialog has said that demo data goes, so only a user with tables of their own has more to learn.
      warnings = hadOwn ? wordList(outcome.value, 'warnings') : [];
      if (warnings.length === 0) loader.bundle = undefined;
    } catch (error) {
      problem = toProblem(error).message;
    } finally {
      adding = false;
    }
  }

  function close(): void {
    if (adding) loader.run.stop();
    loader.bundle = undefined;
  }
</script>

<Modal title={t('Open a bundle')} width="34rem" onclose={close}>
  <div class="stack">
    {#await reading}
      <progress aria-label={t('Reading the bundle')}></progress>
    {:then bundle}
      {#if warnings.length > 0}
        <p>{t('The bundle is added.')}</p>
        <Warnings {warnings} />
      {:else}
        {@const zone = zoneFor(bundle)}
        {@const title = titleOf(bundle.notebook)}
        <p>
          <Rich
            text={bundle.tables.length > 0
              ? rich('This adds <strong>{title}</strong> to your notebooks, with these tables.', { title })
              : rich('This adds <strong>{title}</strong> to your notebooks.', { title })}
          />
        </p>
        {#each bundle.tables as { name, rows } (name)}
          {@const stored = storedAs(name)}
          <label>
            <input
              type="checkbox"
              disabled={adding}
              bind:checked={() => isTaken(name), (taken) => chosen.set(name, taken)}
            />
            <Rich
              text={isUsers(name)
                ? rich('Replace my <code>{name}</code>', { name })
                : rich('Add <code>{name}</code>', { name })}
            />
            <span class="note">
              {#if !stored}
                {t('{rows, plural, one {# row} other {# rows}}', { rows })}
              {:else if isUsers(name)}
                {t(
                  '{rows, plural, one {# row} other {# rows}}, in place of your {stored, plural, one {# row} other {# rows}}',
                  { rows, stored: stored.rows },
                )}
              {:else}
                {t('{rows, plural, one {# row} other {# rows}}, in place of the demo data', { rows })}
              {/if}
            </span>
          </label>
        {/each}
        {#if bundle.tables.some(({ name }) => isUsers(name) && !isTaken(name))}
          <p class="note">{t('Where you keep a table of yours, the notebook reads that one.')}</p>
        {/if}
        {#if zone}<p class="note">
            {t('Days and hours will be counted in {zone}, as they were for its author.', { zone })}
          </p>{/if}
        {#if problem}<Notice tone="error"><p>{problem}</p></Notice>{/if}
        <div class="toolbar">
          <button class="primary" disabled={adding} onclick={once(() => open(bundle))}>
            {t('Add to my workspace')}
          </button>
          {#if adding}<span class="note" role="status">{t('Checking and storing the tables…')}</span>{/if}
        </div>
      {/if}
    {:catch error}
      <Notice tone="error"><p>{toProblem(error).message}</p></Notice>
    {/await}
  </div>
</Modal>
