<script lang="ts">
  import { t, translate } from '#messages';
  import type { ImportReport } from '../../../host/api';
  import { wordList } from '../../common/engine-text';
  import { formatCount, formatItems, joinSentences } from '../../common/format';
  import { groupBy } from '../../../engine';
  import Notice from '../../widgets/notice.svelte';
  import Warnings from '../../widgets/warnings.svelte';
  import { setAsideCsv } from './set-aside-csv';

  let { report }: { report: ImportReport } = $props();

  /** More would push the page's charts out of sight. */
  const WARNINGS_SHOWN = 3;

  const analysisName = (module: string): string =>
    t(
      '{module, select, overview {Overview} trends {Trends} funnel {Funnel} retention {Retention} paths {Paths} sessions {Sessions} pageflow {Page flow} hotproducts {Hot products} other {Ads}}',
      { module: module.replace('-', '') },
    );

  const { tables, files, logs, analyses } = $derived(report);
  const doubts = $derived(logs.flatMap((log) => wordList(log, 'doubts')));
  const warnings = $derived(wordList(report, 'warnings').filter((warning) => !doubts.includes(warning)));
  const folded = $derived(warnings.slice(WARNINGS_SHOWN));
  const replaced = $derived(
    tables.flatMap(({ name, rows, added }) =>
      added === undefined
        ? [t('{rows, plural, one {# row} other {# rows}} into {name}', { rows, name })]
        : [],
    ),
  );
  const appended = $derived(
    tables.flatMap(({ name, rows, added }) =>
      added === undefined
        ? []
        : [
            t('{added, plural, one {# row} other {# rows}} to {name} (now {rows, number})', {
              added,
              name,
              rows,
            }),
          ],
    ),
  );
  const read = $derived(files.reduce((sum, { rows }) => sum + rows, 0));
  const setAside = $derived(files.reduce((sum, file) => sum + file.linesSetAside, 0));
  const verdicts = $derived(
    [...groupBy(analyses, ({ supported, note = '' }) => `${supported} ${note}`).values()].map((alike) => ({
      supported: alike[0].supported,
      note: translate(alike[0].note ?? ''),
      names: formatItems(alike.map(({ module }) => analysisName(module))),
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
        {joinSentences([
          replaced.length > 0 && t('Imported {tables}.', { tables: formatItems(replaced) }),
          appended.length > 0 && t('Added {tables}.', { tables: formatItems(appended) }),
          setAside > 0 && t('Set aside {count, plural, one {# line} other {# lines}}.', { count: setAside }),
        ])}
      </span>
      <span class="more">
        {folded.length > 0
          ? t('Details and {count, plural, one {# more warning} other {# more warnings}}', {
              count: folded.length,
            })
          : t('Details')}
      </span>
    </summary>
    <div class="card stack">
      <div class="figures">
        {@render figure(
          t('Rows read'),
          formatCount(read),
          t('From {count, plural, one {# file} other {# files}}', { count: files.length }),
        )}
        {@render figure(
          t('Lines set aside'),
          formatCount(setAside),
          t('They do not fit their file, and are in no table'),
        )}
        {#each logs as { table, firstTime, lastTime, sessions, duplicates } (table)}
          {@const of = (name: string): string =>
            logs.length > 1 ? t('{name} in {table}', { name, table }) : name}
          {#if sessions !== undefined}
            {@render figure(of(t('Sessions')), formatCount(sessions), t('In all of {table}', { table }))}
          {/if}
          {@render figure(
            of(t('Duplicates')),
            formatCount(duplicates),
            t('Rows that repeat an earlier one of these files. They are kept'),
          )}
          {#if firstTime !== null}
            {@render figure(
              of(t('Time span')),
              t('{firstTime} to {lastTime}', { firstTime, lastTime: lastTime ?? firstTime }),
              t('The first and last time in {table}', { table }),
            )}
          {/if}
        {/each}
      </div>
      <ul aria-label={t('Analyses that this data supports')}>
        {#each verdicts as { names, supported, note } (names)}
          <li>
            <span class:supported>
              {supported ? t('{names}: ready.', { names }) : t('{names}: not possible.', { names })}
            </span>
            {#if note}<span class="note">{note}</span>{/if}
          </li>
        {/each}
      </ul>
      <Warnings warnings={folded} />
      {#if setAside > 0}
        <div><button onclick={download}>{t('Download the lines set aside')}</button></div>
      {/if}
    </div>
  </details>
  {#if doubts.length > 0}
    <Notice tone="error">
      <p><strong>{t('Check this before you trust the figures.')}</strong></p>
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
