<!-- The control for one parameter, as a cell of a form's grid. -->
<script lang="ts">
  import { t } from '#messages';
  import type { FormProps } from '../../../state/analysis-view';
  import { fieldText, withField } from '../../../state/parameters';
  import ConditionBuilder from './condition-builder.svelte';
  import { isSet, usersIn, type ParameterField } from './filter-fields';
  import ValueInput from './value-input.svelte';

  let { cell, invalid, errorId, field }: FormProps & { field: ParameterField } = $props();

  const { workspace, param } = $derived(cell);
  const { key, label, input, values } = $derived(field);
  const text = $derived(fieldText(param, key));
  const error = $derived(invalid.includes(key) ? errorId : undefined);
  const marks = $derived({ 'aria-invalid': error !== undefined, 'aria-describedby': error });

  function set(value: string | boolean): void {
    cell.param = withField(cell.param, key, value);
  }

  function setUsers(users: readonly string[]): void {
    if (users.length > 0) cell.param = { ...cell.param, [key]: [...new Set(users)] };
    else set('');
  }

  function addUser(box: HTMLInputElement): void {
    if (box.value.trim()) setUsers([...usersIn(param, key), box.value.trim()]);
    box.value = '';
  }
</script>

{#if input === 'switch'}
  <label class="switch" title={field.hint}>
    <input
      type="checkbox"
      checked={isSet(param, field)}
      onchange={(event) => set(event.currentTarget.checked)}
    />
    {label}
  </label>
{:else if input === 'condition'}
  <div class="field whole" title={t('Task parameter {key}', { key })}>
    <span aria-hidden="true">{label}</span>
    <ConditionBuilder {workspace} {label} errorId={error} bind:value={() => text, set} />
  </div>
{:else}
  <label class="field" title={t('Task parameter {key}', { key })}>
    {label}
    {#if input === 'users'}
      <ValueInput
        {workspace}
        column="user_id"
        value=""
        placeholder={t('Add a user id')}
        {...marks}
        onchange={(event) => addUser(event.currentTarget)}
      />
    {:else if input === 'list' && values}
      <ValueInput
        {workspace}
        {...values}
        several
        value={text}
        placeholder={field.placeholder}
        {...marks}
        oninput={(event) => set(event.currentTarget.value)}
      />
    {:else}
      <input
        type={input === 'date' ? 'date' : 'text'}
        inputmode={input === 'number' ? 'numeric' : undefined}
        class:unset={!text}
        autocomplete="off"
        placeholder={field.placeholder}
        value={text}
        {...marks}
        oninput={(event) => set(event.currentTarget.value)}
      />
    {/if}
  </label>
  {#if input === 'users' && text}
    {@const users = usersIn(param, key)}
    <div class="users whole" role="group" aria-label={t('Users left out')}>
      {#each users as user, i (i)}
        <button
          type="button"
          title={user}
          aria-label={t('Keep user {user}', { user })}
          onclick={() => setUsers(users.toSpliced(i, 1))}
        >
          <span>{t('Without {user}', { user })}</span> ×
        </button>
      {/each}
    </div>
  {/if}
{/if}

<style>
  .whole {
    grid-column: 1 / -1;
    grid-template-columns: minmax(0, 1fr);
  }
  .switch {
    display: flex;
    align-items: center;
    gap: 0.45rem;
    min-height: 2rem;
    font-size: 0.75rem;
    line-height: 1.25;
  }
  .unset:not(:focus) {
    color: var(--muted);
  }
  .users {
    display: flex;
    flex-wrap: wrap;
    gap: 0.3rem;
  }
  .users button {
    display: flex;
    align-items: center;
    gap: 0.4rem;
    max-width: min(100%, 22rem);
    min-height: 1.75rem;
    padding: 0 0.5rem;
    font-weight: 400;
  }
  .users span {
    overflow: hidden;
    text-overflow: ellipsis;
  }
</style>
