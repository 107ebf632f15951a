<script lang="ts">
  import { t } from '#messages';
  import type { EventLog } from '../../../host/api';
  import { formatDuration } from '../../common/format';
  import PlanGraph from '../../inspector/plan-graph.svelte';
  import { durationOf } from '../../state/run-log';
  import Disclosure from '../../widgets/disclosure.svelte';

  let { log }: { log: EventLog } = $props();

  const LABEL_LENGTH = 100;
  const timeOf = (query: EventLog['queries'][number]): number => durationOf([query], log.application.endTime);
  const queries = $derived(
    log.queries.filter(({ planTree }) => planTree).sort((a, b) => timeOf(b) - timeOf(a)),
  );
  let index = $state(0);
  const query = $derived(queries.at(index));
</script>

{#if query?.planTree}
  <select aria-label={t('Query')} bind:value={index}>
    {#each queries as one, i (one.queryId)}
      <option value={i}>
        {t('Query {id}, {time}: {sql}', {
          id: one.queryId,
          time: formatDuration(timeOf(one)),
          sql: one.sql.slice(0, LABEL_LENGTH),
        })}
      </option>
    {/each}
  </select>
  {#if query.error}<pre class="listing">{query.error}</pre>{/if}
  <p class="note">
    {t(
      'Rows flow downwards. Choose an operator for all its metrics. A timing may include the operators that feed it.',
    )}
  </p>
  <PlanGraph plan={query.planTree} />
  <Disclosure summary={t('As Spark printed it')}><pre class="listing">{query.plan}</pre></Disclosure>
{:else}
  <p class="note">{t("This log has no SQL plan. An RDD's operators are in the names of its stages.")}</p>
{/if}
