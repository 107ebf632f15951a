<script lang="ts">
  import type { ImportReport } from '../../../host/api';
  import { countOf, formatCount, sentenceCase } from '../../common/format';
  import { groupBy } from '../../../engine';
  import Notice from '../../widgets/notice.svelte';
  import Warnings from '../../widgets/warnings.svelte';
  import { setAsideCsv } from './set-aside-csv';

  let { report }: { report: ImportReport } = $props();

  /** More would push the page's charts out of sight. */
  const WARNINGS_SHOWN = 3;

  const { tables, files, logs, analyses } = $derived(report);
  const doubts = $derived(logs.flatMap((log) => log.doubts ?? []));
  const warnings = $derived(report.warnings.filter((warning) => !doubts.includes(warning)));
  const folded = $derived(warnings.slice(WARNINGS_SHOWN));
  const replaced = $derived(tables.filter(({ added }) => added === undefined));
  const appended = $derived(
    tables.flatMap(({ name, rows, added }) =>
      added === undefined ? [] : [`${countOf(added, 'row')} to ${name} (now ${formatCount(rows)})`],
    ),
  );
  const read = $derived(files.reduce((sum, { rows }) => sum + rows, 0));
  const setAside = $derived(files.reduce((sum, file) => sum + file.linesSetAside, 0));
  const verdicts = $derived(
    [...groupBy(analyses, ({ supported, note = '' }) => `${supported} ${note}`).values()].map((alike) => ({
      ...alike[0],
      names: alike.map(({ module }) => sentenceCase(module)).join(', '),
    })),
  );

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

<div class="report">
  <details>
    <summary>
      <span role="status">
        {#if replaced.length > 0}
          Imported {replaced.map(({ name, rows }) => `${countOf(rows, 'row')} into ${name}`).join(', ')}.
        {/if}
        {#if appended.length > 0}Added {appended.join(', ')}.{/if}
        {#if setAside > 0}Set aside {countOf(setAside, 'line')}.{/if}
      </span>
      <span class="more">
        Details{folded.length > 0 ? ` and ${countOf(folded.length, 'more warning')}` : ''}
      </span>
    </summary>
    <div class="card stack">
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
        {#each verdicts as { names, supported, note } (names)}
          <li>
            <span class:supported>{names}: {supported ? 'ready' : 'not possible'}.</span>
            {#if note}<span class="note">{note}</span>{/if}
          </li>
        {/each}
      </ul>
      <Warnings warnings={folded} />
      {#if setAside > 0}
        <div><button onclick={download}>Download the lines set aside</button></div>
      {/if}
    </div>
  </details>
  {#if doubts.length > 0}
    <Notice tone="error">
      <p><strong>Check this before you trust the figures.</strong></p>
      {#each doubts as doubt (doubt)}<p>{doubt}</p>{/each}
    </Notice>
  {/if}
  <Warnings warnings={warnings.slice(0, WARNINGS_SHOWN)} />
</div>

<style>
  .report {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 0.4rem;
    font-size: 0.875rem;
    overflow-wrap: anywhere;
  }
  summary {
    color: inherit;
    font-size: inherit;
  }
  .card {
    margin-top: 0.4rem;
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
  .more,
  .supported {
    color: var(--accent-text);
    font-weight: 500;
  }
</style>
