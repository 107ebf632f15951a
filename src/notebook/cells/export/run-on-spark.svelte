<script lang="ts">
  import { t } from '#messages';
  import Lazy from '../../widgets/lazy.svelte';
  import type { SparkSubject } from './spark-subject';

  let { subject }: { subject: SparkSubject } = $props();
  let open = $state(false);

  const load = (): Promise<typeof import('./spark-dialog.svelte')> => import('./spark-dialog.svelte');
</script>

<button
  class="quiet"
  title={'cells' in subject
    ? t("This notebook's SQL cells as a PySpark job")
    : t('This analysis as a PySpark job')}
  disabled={subject.workspace.state.kind === 'failed'}
  onclick={() => (open = true)}
>
  {'cells' in subject ? t('Run the cells on Spark') : t('Run on Spark')}
</button>
{#if open}<Lazy {load} props={{ subject, onclose: () => (open = false) }} />{/if}
