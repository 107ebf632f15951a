<script lang="ts">
  import type { ImportReport } from '../../../host/api';
  import { countOf, formatCount, sentenceCase } from '../../common/format';
  import Warnings from '../../widgets/warnings.svelte';
  import { setAsideCsv } from './set-aside-csv';

  let { report }: { report: ImportReport } = $props();

  const { tables, files, logs, analyses, warnings } = $derived(report);
  const replaced = $derived(tables.filter(({ added }) => added === undefined));
  const appended = $derived(
    tables.flatMap(({ name, rows, added }) =>
      added === undefined ? [] : [`${countOf(added, 'row')} to ${name} (now ${formatCount(rows)})`],
    ),
  );
  const read = $derived(files.reduce((sum, { rows }) => sum + rows, 0));
  const setAside = $derived(files.reduce((sum, file) => sum + file.linesSetAside, 0));

  function download(): void {
    const link = document.createElement('a');
    link.href = URL.createObjectURL(new Blob([setAsideCsv(files)], { type: 'text/csv' }));
    link.download = 'rows-set-aside.csv';
    link.click();
    URL.revokeObjectURL(link.href);
  }
</script>

{#snippet figure(name: string, value: string, meaning: string)}
  <div role="group" aria-label={name} title={meaning}>
    <dl>
      <dt class="note">{name}</dt>
      <dd>{value}</dd>
    </dl>
  </div>
{/snippet}

<div class="card stack">
  <p role="status">
    {#if replaced.length > 0}
      Imported {replaced.map(({ name, rows }) => `${countOf(rows, 'row')} into ${name}`).join(', ')}.
    {/if}
    {#if appended.length > 0}Added {appended.join(', ')}.{/if}
  </p>
  <div class="figures">
    {@render figure('Rows read', formatCount(read), `From ${countOf(files.length, 'file')}`)}
    {@render figure(
      'Lines set aside',
      formatCount(setAside),
      'They do not fit their file, and are in no table',
    )}
    {#each logs as { table, firstTime, lastTime, sessions, duplicates } (table)}
      {@const of = logs.length > 1 ? ` in ${table}` : ''}
      {#if sessions !== undefined}
        {@render figure(`Sessions${of}`, formatCount(sessions), `In all of ${table}`)}
      {/if}
      {@render figure(
        `Duplicates${of}`,
        formatCount(duplicates),
        'Rows that repeat an earlier one of these files. They are kept',
      )}
      {#if firstTime !== null}
        {@render figure(
          `Time span${of}`,
          `${firstTime} to ${lastTime}`,
          `The first and last time in ${table}`,
        )}
      {/if}
    {/each}
  </div>
  <ul aria-label="Analyses that this data supports">
    {#each analyses as { module, supported, note } (module)}
      <li>
        <span class:supported>{sentenceCase(module)}: {supported ? 'ready' : 'not possible'}.</span>
        {#if note}<span class="note">{note}</span>{/if}
      </li>
    {/each}
  </ul>
  <Warnings {warnings} />
  {#if setAside > 0}
    <div><button onclick={download}>Download the lines set aside</button></div>
  {/if}
</div>

<style>
  .card {
    font-size: 0.875rem;
    overflow-wrap: anywhere;
  }
  .figures {
    display: flex;
    flex-wrap: wrap;
    gap: 0.5rem 2rem;
  }
  dd {
    font-weight: 600;
  }
  ul {
    margin: 0;
    padding: 0;
    list-style: none;
    font-size: 0.8125rem;
  }
  .supported {
    color: var(--accent-text);
    font-weight: 500;
  }
</style>
