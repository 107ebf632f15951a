<script lang="ts">
  import { onMount } from 'svelte';
  import { rich, t } from '#messages';
  import { formatBytes } from '../../common/format';
  import { groupBy } from '../../../engine';
  import type { KeptFiles } from '../../state/kept-files.svelte';
  import Disclosure from '../../widgets/disclosure.svelte';
  import Notice from '../../widgets/notice.svelte';
  import { chooseFiles } from './file-chooser';
  import { readSnippet } from './read-snippet';
  import Rich from '../../widgets/rich.svelte';

  interface Props {
    kept: KeptFiles;
    hasStorage: boolean;
    /** Whether it shows only once there are files. */
    brief: boolean;
  }

  let { kept, hasStorage, brief }: Props = $props();

  /** A folder of parts is one entry, as it is one path to read. Files of several kinds are listed one by one. */
  const entries = $derived(
    [...groupBy(kept.files, ({ name }) => name.split('/')[0])]
      .flatMap(([top, files]) =>
        files.every(({ name }) => /^[^/]+\/([^/]+=[^/]*\/)*part-[^/]*$/.test(name))
          ? [{ path: `${top}/`, files }]
          : files.map((file) => ({ path: file.name, files: [file] })),
      )
      .map(({ path, files }) => ({
        path,
        names: files.map(({ name }) => name),
        bytes: files.reduce((sum, { bytes }) => sum + bytes, 0),
        lasting: files.every(({ lasting }) => lasting),
      })),
  );

  onMount(() => void kept.refresh());
</script>

<!-- Another tab may have changed them. -->
<svelte:window onfocus={() => kept.refresh()} />

{#if !brief || kept.files.length > 0 || kept.open}
  <Disclosure
    summary={kept.files.length > 0 ? t('Files ({count})', { count: kept.files.length }) : t('Files')}
    bind:open={kept.open}
  >
    <div class="stack" role="group" aria-label={t('Files')} aria-busy={kept.busy}>
      {#if entries.length === 0}
        <p class="note">
          <Rich
            text={rich(
              'Keep a file here to read it by its name with <code>spark.read</code>, <code>sc.textFile</code> or <code>LOAD DATA</code>.',
            )}
          />
        </p>
      {:else}
        <ul>
          {#each entries as { path, names, bytes, lasting } (path)}
            {@const held = hasStorage && !lasting ? kept.held(names) : []}
            <li>
              <div class="facts">
                <span class="name" title={path}>{path}</span>
                <span class="note">
                  {names.length > 1
                    ? t('{count, plural, one {# file} other {# files}}, {size}', {
                        count: names.length,
                        size: formatBytes(bytes),
                      })
                    : formatBytes(bytes)}
                </span>
                <button
                  class="quiet"
                  aria-label={t('Delete {path}', { path })}
                  onclick={() => kept.delete(names)}
                >
                  {t('Delete')}
                </button>
              </div>
              <code>{readSnippet(path, names[0])}</code>
              {#if !lasting}
                <p class="note">
                  {t('Only until this tab is closed or reloaded.')}
                  {#if held.length > 0}
                    <button
                      class="quiet"
                      aria-label={t('Keep {path}', { path })}
                      onclick={() => kept.keep(held)}
                    >
                      {t('Keep')}
                    </button>
                  {/if}
                </p>
              {/if}
            </li>
          {/each}
        </ul>
      {/if}
      {#if kept.problem}<Notice tone="error"><p>{kept.problem}</p></Notice>{/if}
      <p class="note" role="status" hidden={!kept.busy}>{t('Working…')}</p>
      <div class="add">
        <button onclick={() => chooseFiles('files', (files) => kept.keep(files))}>{t('Add files…')}</button>
        <button onclick={() => chooseFiles('folder', (files) => kept.keep(files))}>
          {t('Add a folder…')}
        </button>
      </div>
    </div>
  </Disclosure>
{/if}

<style>
  .stack {
    gap: 0.5rem;
  }
  ul {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 0.5rem;
    max-height: 20rem;
    margin: 0;
    padding: 0;
    overflow-y: auto;
    list-style: none;
  }
  .facts,
  .add {
    display: flex;
    align-items: baseline;
    gap: 0.5rem;
    white-space: nowrap;
  }
  .add button {
    flex: 1;
  }
  .name {
    flex: 1;
    overflow: hidden;
    font: 0.75rem var(--mono);
    text-overflow: ellipsis;
  }
  li button {
    min-height: 1.5rem;
    padding: 0;
    font-size: 0.75rem;
  }
  li code {
    display: block;
    font-size: 0.7rem;
    overflow-wrap: anywhere;
    user-select: all;
  }
</style>
