<!-- What every analysis's cell has: a card of controls, the result or why there is none, and the run beside them. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { TaskResult } from '../../host/api';
  import RunInspector from '../inspector/run-inspector.svelte';
  import type { AnalysisCellState } from '../state/analysis-cell-state';
  import type { DataLoader } from '../state/data-loader.svelte';
  import Warnings from '../widgets/warnings.svelte';
  import MysqlDownload from './export/mysql-download.svelte';

  interface Props {
    cell: AnalysisCellState;
    loader: DataLoader;
    label: string;
    /** The input table that the analysis reads. */
    log: string;
    /** Shown in place of a result: while it runs, before it has run, and while there is no log. */
    placeholders: Record<'running' | 'ready' | 'noLog', string>;
    controls: Snippet;
    results: Snippet<[TaskResult]>;
    afterResults?: Snippet;
  }

  let { cell, loader, label, log, placeholders, controls, results, afterResults }: Props = $props();

  const { workspace } = $derived(cell);
  const loading = $derived(loader.run.running);
  const placeholder = $derived.by(() => {
    if (workspace.state.kind === 'failed') return 'The analysis cannot run without the engine.';
    if (workspace.state.kind === 'starting') return 'Starting the cluster…';
    if (loading) return `${loader.activity}…`;
    if (cell.run.running) return placeholders.running;
    return workspace.has(log) ? placeholders.ready : placeholders.noLog;
  });
</script>

<section id={cell.cell.id} class="with-side" aria-label={label} aria-busy={cell.run.running}>
  <div class="stack">
    <div class="card stack">{@render controls()}</div>
    {#if cell.output}
      <Warnings warnings={cell.output.warnings} />
      <div class:stale={cell.staleness || cell.run.running || loading}>{@render results(cell.output)}</div>
      <MysqlDownload result={cell.output} />
      {@render afterResults?.()}
    {:else}
      <p class="empty">{placeholder}</p>
    {/if}
  </div>
  <div class="side">
    {#if loading && !cell.run.running}
      <RunInspector run={loader.run} title="Loading the data" />
    {:else}
      <RunInspector run={cell.run} subject={cell.subject} />
    {/if}
  </div>
</section>
