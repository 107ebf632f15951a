<script lang="ts">
  import { t } from '#messages';
  import { operatorsOf, withoutExpressionIds, type RunRecords } from '../../engine';
  import { formatCount } from '../common/format';
  import Disclosure from '../widgets/disclosure.svelte';
  import Lazy from '../widgets/lazy.svelte';
  import { stageColor } from './metrics';

  let { records }: { records: RunRecords } = $props();

  const MOST_INDENTED = 24;
  const loadGraph = (): Promise<typeof import('./plan-graph.svelte')> => import('./plan-graph.svelte');
</script>

{#each records.queries as { queryId, sql, plan, planTree }, index (queryId)}
  {@const operators = operatorsOf(planTree)}
  {@const most = operators.reduce((largest, { operator }) => Math.max(largest, operator.rows ?? 0), 1)}
  {#if index === 0}
    <p class="note">
      {t(
        'Read from the bottom up. Each Exchange ends a stage. Within a task, the executor picks the local algorithm. Rows are counted once the query has ended.',
      )}
    </p>
  {/if}
  {#if records.queries.length > 1}
    <h3>{records.jobs.find((job) => job.queryId === queryId)?.description ?? sql}</h3>
  {/if}
  {#if planTree}
    <table aria-label={t('Physical plan')}>
      <thead><tr><th>{t('Operator')}</th><th class="rows">{t('Rows out')}</th></tr></thead>
      <tbody>
        {#each operators as { operator, depth }, i (i)}
          {@const { name, rows, stage } = operator}
          {@const detail = withoutExpressionIds(operator.detail)}
          <tr>
            <td class="operator" title={name + detail} style:--depth={Math.min(depth, MOST_INDENTED)}>
              {#if stage}<span class="swatch" style:background={stageColor(stage.stageId)}></span>{/if}
              <b>{name}</b>{detail}
            </td>
            <td class="rows" style:--share="{(100 * (rows ?? 0)) / most}%">
              {rows === undefined ? '' : formatCount(rows)}
            </td>
          </tr>
        {/each}
      </tbody>
    </table>
    <Disclosure summary={t('As a graph')}><Lazy load={loadGraph} props={{ plan: planTree }} /></Disclosure>
    <Disclosure summary={t('As EXPLAIN prints it')}><pre class="listing">{plan}</pre></Disclosure>
  {:else}
    <pre class="listing">{plan}</pre>
  {/if}
{:else}
  <p class="note">{t("This run has no SQL plan. An RDD's operators are in the names of its stages.")}</p>
{/each}

<style>
  table {
    table-layout: fixed;
  }
  td {
    padding-block: 0.2rem;
  }
  h3,
  .operator {
    overflow: hidden;
    text-overflow: ellipsis;
    white-space: nowrap;
  }
  td.operator {
    padding-left: calc(var(--depth) * min(0.9rem, 1.4vw));
    color: var(--muted);
  }
  b {
    color: var(--text);
    font-weight: 600;
  }
  .rows {
    width: clamp(5.5rem, 16vw, 11rem);
    padding-right: 0.3rem;
    text-align: right;
  }
  td.rows {
    background: linear-gradient(
      to left,
      color-mix(in srgb, var(--accent) 20%, transparent) var(--share),
      transparent 0
    );
  }
</style>
