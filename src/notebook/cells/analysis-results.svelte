<!-- An analysis's charts and tables, in a cell, in the history or in a report. -->
<script lang="ts">
  import type { ResultsProps } from '../state/analysis-view';
  import { describeParam } from '../state/parameters';
  import { provideSubject } from '../widgets/download-subject';
  import Lazy from '../widgets/lazy.svelte';
  import TaskDownloads from './export/task-downloads.svelte';

  let { result, workspace, cell }: ResultsProps = $props();

  const view = $derived(workspace.analyses[result.module]);
  provideSubject(() => ({ name: view.title, filters: describeParam(result.param, view.fieldLabels) }));
</script>

<Lazy load={view.results} props={{ result, workspace, cell }} />
<TaskDownloads {result} />
