<script lang="ts">
  import { toProblem } from '../problem';
  import { ACTIONS } from '../data/input-tables';
  import { inFormWords } from '../sessions/parameters';
  import type { TaskCellState } from '../state/task-cell-state';
  import Notice from '../widgets/notice.svelte';
  import CodeText from '../widgets/code-text.svelte';
  import { viewOf } from './task-views';

  let { cell }: { cell: TaskCellState } = $props();

  let script = $state.raw<{ text: string } | { problem: string }>();

  $effect(() => {
    // The SQL depends on which tables there are.
    if (!cell.workspace.has(ACTIONS) && cell.workspace.state.kind !== 'ready') return;
    let current = true;
    void cell
      .moduleSql()
      .then(
        (text) => ({ text }),
        (error: unknown) => ({ problem: toProblem(error).message }),
      )
      .then((outcome) => current && (script = outcome));
    return () => (current = false);
  });
</script>

{#if script && 'text' in script}
  <CodeText label="SQL of the {viewOf(cell.cell.module).title.toLowerCase()}" text={script.text} />
{:else if script}
  <Notice tone="info">
    <p>There is no SQL for the form as it is. {inFormWords(script.problem).message}</p>
  </Notice>
{/if}
