<script lang="ts">
  import Lazy from '../../widgets/lazy.svelte';
  import type { SparkSubject } from './spark-subject';

  let { subject }: { subject: SparkSubject } = $props();
  let open = $state(false);

  const load = (): Promise<typeof import('./spark-dialog.svelte')> => import('./spark-dialog.svelte');
</script>

<button
  class="quiet"
  title={'cells' in subject ? "This notebook's SQL cells as a PySpark job" : 'This analysis as a PySpark job'}
  disabled={subject.workspace.state.kind === 'failed'}
  onclick={() => (open = true)}
>
  {'cells' in subject ? 'Run the cells on Spark' : 'Run on Spark'}
</button>
{#if open}<Lazy {load} props={{ subject, onclose: () => (open = false) }} />{/if}
