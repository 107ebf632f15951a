<script lang="ts">
  import { t } from '#messages';
  import { toProblem, type Problem } from '../common/problem';
  import type { AnalysisCellState } from '../state/analysis-cell-state';
  import { ACTIONS } from '../state/input-tables';
  import { inFormWords } from '../state/parameters';
  import CodeText from '../widgets/code-text.svelte';
  import Notice from '../widgets/notice.svelte';

  let { cell }: { cell: AnalysisCellState } = $props();

  let script = $state.raw<{ text: string } | { problem: Problem }>();

  $effect(() => {
    // The SQL depends on which tables there are.
    if (!cell.workspace.has(ACTIONS) && cell.workspace.state.kind !== 'ready') return;
    let current = true;
    void cell
      .moduleSql()
      .then(
        (text) => ({ text }),
        (error: unknown) => ({ problem: toProblem(error) }),
      )
      .then((outcome) => current && (script = outcome));
    return () => (current = false);
  });
</script>

{#if script && 'text' in script}
  <CodeText
    label={t('SQL of the {analysis}', { analysis: cell.view.title.toLowerCase() })}
    text={script.text}
  />
{:else if script}
  <Notice tone="info">
    <p>
      {t('There is no SQL for the form as it is. {cause}', {
        cause: inFormWords(script.problem, cell.view.fieldLabels).message,
      })}
    </p>
  </Notice>
{/if}
