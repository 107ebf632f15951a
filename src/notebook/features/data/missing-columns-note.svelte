<script lang="ts">
  import { t } from '#messages';
  import type { TableSummary } from '../../../host/api';

  let { tables }: { tables: readonly TableSummary[] } = $props();
</script>

{#if tables.some(({ mayLackColumns }) => mayLackColumns)}
  <p class="note">
    {t(
      'This log was stored by an earlier release, which kept only its standard columns. Importing its files again brings the other columns, such as price and brand.',
    )}
  </p>
{/if}
