<script lang="ts">
  import { untrack } from 'svelte';
  import { t } from '#messages';
  import { toProblem } from '../../common/problem';
  import type { OpenNotebook } from '../../state/open-notebook.svelte';
  import Modal from '../../widgets/modal.svelte';
  import Notice from '../../widgets/notice.svelte';
  import { once } from '../../widgets/once';
  import { fileName, saveFile } from '../../widgets/save-file';
  import { REPORT_EXTRAS, type Report, type ReportExtra } from '../../document/report';
  import { makeReport } from './make-report';
  import { reportCells } from './report-cells';

  let { notebook, onclose }: { notebook: OpenNotebook; onclose: () => void } = $props();

  const LABELS: Record<ReportExtra, string> = {
    code: t('Code'),
    intermediate: t('Intermediate results'),
    rows: t('Raw rows, with users and sessions'),
  };

  let extras = $state<ReportExtra[]>([]);
  let report = $state.raw<Report>();
  let problem = $state<string>();
  let frame = $state<HTMLIFrameElement>();

  const busy = $derived(notebook.queue.busy || notebook.runningAll);
  $effect(() => {
    const chosen = [...extras];
    let wanted = !busy;
    report = problem = undefined;
    // It is drawn again when a run ends, and not for each of its cells.
    if (wanted) {
      untrack(() => makeReport(reportCells(notebook.cells), notebook.workspace, chosen)).then(
        (made) => wanted && (report = made),
        (error) => wanted && (problem = toProblem(error).message),
      );
    }
    return () => (wanted = false);
  });
  const behind = $derived(
    notebook.cells.filter(
      (cell) =>
        'staleness' in cell && !cell.cell.hideOutput && (cell.staleness || !cell.output) && !cell.cell.fails,
    ).length,
  );

  function download(): void {
    if (!report) return;
    const { title, html } = report;
    const day = new Date().toLocaleDateString('sv');
    saveFile(fileName(`${title} ${day}`, 'html'), new Blob([html], { type: 'text/html;charset=utf-8' }));
  }

  /** A link would load another page in the preview. */
  function holdLinks(): void {
    frame?.contentDocument?.addEventListener('click', (event) => event.preventDefault());
  }
</script>

<Modal title={t('Report')} width="70rem" {onclose}>
  <div class="layout">
    <div class="stack">
      <p class="note">
        {t('One HTML file with the prose, the charts and the final results. What you have hidden stays out.')}
      </p>
      <fieldset class="stack">
        <legend>{t('Also include')}</legend>
        {#each REPORT_EXTRAS as extra (extra)}
          {@const names = report?.leftOut.flatMap(({ what, needs }) => (needs === extra ? what : [])) ?? []}
          <div>
            <label><input type="checkbox" value={extra} bind:group={extras} /> {LABELS[extra]}</label>
            {#if names.length > 0}<p class="note">
                {t('Left out: {names}', { names: names.reduce((a, b) => t('{a}; {b}', { a, b })) })}
              </p>{/if}
          </div>
        {/each}
      </fieldset>
      {#if behind > 0 && !busy}
        <Notice tone="warning">
          <p>
            {t('{behind, plural, one {# result is} other {# results are}} missing or out of date.', {
              behind,
            })}
          </p>
          {#if notebook.trusted}<div>
              <button onclick={() => notebook.runAll()}>{t('Run all')}</button>
            </div>{/if}
        </Notice>
      {/if}
      <div class="toolbar">
        <button class="primary" disabled={!report} onclick={once(download)}>{t('Download report')}</button>
        <button disabled={!report} onclick={() => frame?.contentWindow?.print()}>
          {t('Print or save as PDF')}
        </button>
      </div>
    </div>
    <div class="preview">
      {#if report}
        <iframe
          bind:this={frame}
          title={t('Preview of the report')}
          sandbox="allow-same-origin allow-modals"
          srcdoc={report.html}
          onload={holdLinks}
        ></iframe>
      {:else if problem}
        <Notice tone="error"><p>{problem}</p></Notice>
      {:else}
        <p class="note" role="status">
          {busy ? t('Waiting for the cells that are running…') : t('Drawing the report…')}
        </p>
      {/if}
    </div>
  </div>
</Modal>

<style>
  .layout {
    display: grid;
    gap: 1.25rem;
  }

  @media (min-width: 900px) {
    .layout {
      grid-template-columns: 16rem minmax(0, 1fr);
    }
  }

  fieldset {
    gap: 0.4rem;
    margin: 0;
    padding: 0;
    border: 0;
    font-size: 0.875rem;
  }

  legend {
    margin-bottom: 0.3rem;
    padding: 0;
    font-weight: 600;
  }

  label {
    display: flex;
    align-items: baseline;
    gap: 0.25rem;
  }

  fieldset .note {
    margin-left: 1.5rem;
  }

  .toolbar {
    gap: 0.5rem;
  }

  .preview {
    height: 74vh;
  }

  iframe {
    width: 100%;
    height: 100%;
    border: 1px solid var(--line);
    border-radius: var(--radius);
  }
</style>
