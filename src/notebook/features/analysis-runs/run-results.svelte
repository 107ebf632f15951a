<script lang="ts">
  import { t } from '#messages';
  import type { TaskResult } from '../../../host/api';
  import AnalysisResults from '../../cells/analysis-results.svelte';
  import { wordList } from '../../common/engine-text';
  import { toProblem } from '../../common/problem';
  import type { Workspace } from '../../state/workspace.svelte';
  import Notice from '../../widgets/notice.svelte';
  import Warnings from '../../widgets/warnings.svelte';

  let { workspace, taskId }: { workspace: Workspace; taskId: number } = $props();

  async function read(id: number): Promise<TaskResult | undefined> {
    return (await workspace.engine).taskResult(id, { detail: false });
  }

  const id = $derived(taskId);
  const reading = $derived(read(id));
</script>

{#await reading}
  <progress aria-label={t('Reading the results')}></progress>
{:then result}
  {#if result}
    {#if workspace.changedSince(result.inputVersions)}
      <Notice tone="info">
        <p>{t('The tables have changed since this task ran. These are its results as they were.')}</p>
      </Notice>
    {/if}
    <Warnings warnings={wordList(result, 'warnings')} />
    <div><AnalysisResults {result} {workspace} /></div>
  {:else}
    <p class="empty">
      {t('The Shufflebook that ran this task kept only the newest charts. Rerun it to see them.')}
    </p>
  {/if}
{:catch failure}
  <Notice tone="error"><p>{toProblem(failure).message}</p></Notice>
{/await}
