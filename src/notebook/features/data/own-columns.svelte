<script lang="ts">
  import { t } from '#messages';
  import type { FilePreview } from '../../../host/api';

  interface Props {
    columns: NonNullable<FilePreview['ownColumns']>;
    onleaveout: (columns: string[]) => void;
  }

  let { columns, onleaveout }: Props = $props();

  // A click counts at once, so that the next one does not undo it while the file is read again.
  let leftOut = $derived(columns.filter((each) => each.leftOut).map(({ column }) => column));

  function leaveOut(chosen: string[]): void {
    leftOut = chosen;
    onleaveout(chosen);
  }

  function keep(column: string, kept: boolean): void {
    leaveOut(kept ? leftOut.filter((other) => other !== column) : [...leftOut, column]);
  }
</script>

<p class="note">
  {t('Also kept, for filters and breakdowns: {kept} of {count, plural, one {# column} other {# columns}}', {
    kept: columns.length - leftOut.length,
    count: columns.length,
  })}
  {#if leftOut.length > 0}
    <button class="quiet" onclick={() => leaveOut([])}>{t('Keep all')}</button>
  {:else}
    <button class="quiet" onclick={() => leaveOut(columns.map(({ column }) => column))}>
      {t('Keep none')}
    </button>
  {/if}
</p>
<div role="group" aria-label={t('Columns to keep')}>
  {#each columns as { column, name, type } (column)}
    <label>
      <input
        type="checkbox"
        checked={!leftOut.includes(column)}
        onchange={(event) => keep(column, event.currentTarget.checked)}
      />
      {name}
      <span class="note">
        {name === column
          ? type
          : type
            ? t('from {column}, {type}', { column, type })
            : t('from {column}', { column })}
      </span>
    </label>
  {/each}
</div>

<style>
  div {
    display: flex;
    flex-wrap: wrap;
    gap: 0.3rem 1.25rem;
    max-height: 11rem;
    overflow-y: auto;
    font-size: 0.875rem;
    overflow-wrap: anywhere;
  }
</style>
