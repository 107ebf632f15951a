<!-- A condition on the log's rows, as rows of column, operator and value. Any other SQL is edited as text. -->
<script lang="ts">
  import { tick } from 'svelte';
  import { t } from '#messages';
  import type { Workspace } from '../../../state/workspace.svelte';
  import {
    conditionSql,
    problemOf,
    operatorsFor,
    readCondition,
    type ConditionRow,
    type ConditionRows,
  } from './condition-rows';
  import type { LogColumn } from './log-column';
  import { filledColumns, logColumns } from './log-values';
  import ValueInput from './value-input.svelte';

  interface Props {
    workspace: Workspace;
    /** The condition's SQL, or an empty text. */
    value: string;
    label?: string;
    /** The id of an error's message that is about it. */
    errorId?: string;
  }

  let { workspace, value = $bindable(), label = t('Condition'), errorId }: Props = $props();

  const EXAMPLE = 'hour(action_time) BETWEEN 9 AND 17';

  let group: HTMLElement;
  // Rows without a value are not in the SQL, so they are kept here for as long as that stays the same.
  let draft = $state.raw<{ sql: string; condition: ConditionRows }>();
  let asText = $state(false);
  let filled = $state.raw<readonly LogColumn[]>();

  const columns = $derived(logColumns(workspace));
  const condition = $derived(draft?.sql === value ? draft.condition : readCondition(value, columns));
  const hasRows = $derived(!asText && (condition?.rows.length ?? 0) > 0);

  $effect(() => {
    if (hasRows) void filledColumns(workspace).then((found) => (filled = found));
  });

  function change(changes: Partial<ConditionRows>): void {
    const next: ConditionRows = { join: 'AND', rows: [], ...condition, ...changes };
    draft = { sql: conditionSql(next), condition: next };
    value = draft.sql;
  }

  function changeRow(rows: readonly ConditionRow[], i: number, changes: Partial<ConditionRow>): void {
    change({ rows: rows.with(i, { ...rows[i], ...changes }) });
  }

  function rowFor(name: string): ConditionRow {
    const column = columns.find((each) => each.name === name) ?? columns[0];
    return { column, operator: operatorsFor(column)[0], value: '' };
  }

  /** The control that had the focus may be gone, so the focus moves to the last that matches. */
  async function thenFocus(selector: string, action: () => void): Promise<void> {
    action();
    await tick();
    [...group.querySelectorAll<HTMLElement>(selector)].at(-1)?.focus();
  }
</script>

<div class="builder" role="group" aria-label={label} bind:this={group}>
  {#if condition && !asText}
    {@const { rows, join } = condition}
    {#each rows as row, i (i)}
      {@const operators = operatorsFor(row.column)}
      {@const problem = problemOf(row)}
      <div class="row">
        <select
          class="column"
          aria-label={t('Column {n}', { n: i + 1 })}
          value={row.column.name}
          onchange={(event) => changeRow(rows, i, rowFor(event.currentTarget.value))}
        >
          {#each new Set([...(filled ?? columns), row.column].map(({ name }) => name)) as name (name)}
            <option>{name}</option>
          {/each}
        </select>
        <select
          class="operator"
          aria-label={t('Operator {n}', { n: i + 1 })}
          value={row.operator.label}
          onchange={(event) => changeRow(rows, i, { operator: operators[event.currentTarget.selectedIndex] })}
        >
          {#each operators as { label } (label)}<option>{label}</option>{/each}
        </select>
        <span class="value">
          {#if row.operator.takes !== 'nothing'}
            <ValueInput
              {workspace}
              column={row.column.name}
              value={row.value}
              several={row.operator.takes === 'list'}
              placeholder={row.operator.takes === 'list' ? t('Values, with commas') : t('Value')}
              aria-label={t('Value {n}', { n: i + 1 })}
              aria-invalid={problem !== undefined || errorId !== undefined}
              aria-describedby={errorId}
              oninput={(event) => changeRow(rows, i, { value: event.currentTarget.value })}
            />
          {/if}
        </span>
        <button
          type="button"
          class="quiet"
          aria-label={t('Remove condition {n}', { n: i + 1 })}
          onclick={() => thenFocus('.add', () => change({ rows: rows.toSpliced(i, 1) }))}
        >
          ×
        </button>
        {#if problem}<span class="problem">{problem}</span>{/if}
      </div>
    {/each}
    <div class="actions">
      {#if rows.length > 1}
        <select
          aria-label={t('Conditions that must hold')}
          value={join}
          onchange={(event) => change({ join: event.currentTarget.value === 'OR' ? 'OR' : 'AND' })}
        >
          <option value="AND">{t('All must hold')}</option>
          <option value="OR">{t('Any may hold')}</option>
        </select>
      {/if}
      <button
        type="button"
        class="quiet add"
        disabled={columns.length === 0}
        onclick={() => thenFocus('.column', () => change({ rows: [...rows, rowFor('event')] }))}
      >
        {t('Add a condition')}
      </button>
      <button type="button" class="quiet" onclick={() => thenFocus('.sql', () => (asText = true))}>
        {t('Write as SQL')}
      </button>
    </div>
  {:else}
    <input
      type="text"
      class="sql"
      aria-label={t('{label} in SQL', { label })}
      placeholder={EXAMPLE}
      autocomplete="off"
      autocapitalize="off"
      spellcheck="false"
      value={value.replace(/[\r\n]+/g, ' ')}
      aria-invalid={errorId !== undefined}
      aria-describedby={errorId}
      oninput={(event) => {
        asText = true;
        value = event.currentTarget.value;
      }}
    />
    <div class="actions">
      {#if condition}
        <button type="button" class="quiet" onclick={() => thenFocus('.add', () => (asText = false))}>
          {t('Use the builder')}
        </button>
      {:else}
        <span class="note">
          {t("A Spark SQL condition on the log's columns. Clear it to use the builder.")}
        </span>
      {/if}
    </div>
  {/if}
</div>

<style>
  .builder {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 0.35rem;
  }
  .row,
  .actions {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: 0.35rem;
  }
  .row {
    max-width: 44rem;
  }
  .column {
    flex: 3 1 8.5rem;
    width: 0;
  }
  .operator {
    flex: 1 1 7.5rem;
    width: 0;
  }
  .value {
    flex: 4 1 10rem;
  }
  .actions select {
    width: auto;
  }
  .actions button:first-child {
    margin-left: -0.45rem;
  }
  .sql {
    font-family: var(--mono);
  }
  .problem {
    flex-basis: 100%;
    color: var(--danger);
    font-size: 0.75rem;
  }
</style>
