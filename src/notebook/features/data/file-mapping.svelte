<script lang="ts">
  import { t } from '#messages';
  import type { Corrections, EventKind, FilePreview } from '../../../host/api';
  import ChoiceField from './choice-field.svelte';
  import FieldGrid from './field-grid.svelte';
  import { labelledFields, type LabelledField } from './field-labels';
  import OwnColumns from './own-columns.svelte';

  interface Props {
    preview: FilePreview;
    /** Of all the files that are read like it. */
    events: readonly [event: string, kind: EventKind][];
    open: boolean;
    oncorrect: (change: Corrections) => void;
  }

  let { preview, events: occurring, open, oncorrect }: Props = $props();

  const ACTION_EVENTS: [EventKind, string][] = [
    ['click', t('A click')],
    ['order', t('An order')],
    ['pay', t('A payment')],
    ['step', t('Only a step')],
  ];
  const AD_EVENTS: [EventKind, string][] = [
    ['click', t('A click')],
    ['impression', t('An impression')],
  ];
  const NO_COLUMN = '';

  const { table, fields, columns, choices, questions, ownColumns } = $derived(preview);
  const labelled = $derived(labelledFields(table, fields));
  const hasOthers = $derived(labelled.others.some(({ field }) => choices.mapping?.[field]));
  const events = $derived([...new Map(occurring)]);

  const asked = $derived(questions.some(({ about }) => about === 'mapping' || about === 'events'));
  const sources = $derived<[string, string][]>([
    [NO_COLUMN, t('(none)')],
    ...columns.map((name): [string, string] => [name, name]),
  ]);

  // Once open it stays so, even when the question that opened it has been answered.
  let shown = $state(false);
  $effect(() => {
    if (open || asked) shown = true;
  });
</script>

{#snippet choosers(name: string, some: readonly LabelledField[])}
  <FieldGrid label={name}>
    {#each some as { field, label } (field)}
      <ChoiceField
        {label}
        hint={field}
        value={choices.mapping?.[field] ?? NO_COLUMN}
        options={sources}
        onchoose={(column) => oncorrect({ mapping: { [field]: column === NO_COLUMN ? null : column } })}
      />
    {/each}
  </FieldGrid>
{/snippet}

{#if fields.length > 0}
  <details bind:open={shown}>
    <summary>
      {events.length > 0 ? t('Columns and events') : t('Columns')}
    </summary>
    <div class="stack">
      {@render choosers(t('The column of each field'), labelled.main)}
      {#if labelled.others.length > 0}
        <details open={hasOthers}>
          <summary>{t('Separate columns for clicks, orders and payments')}</summary>
          <div>{@render choosers(t('The columns for clicks, orders and payments'), labelled.others)}</div>
        </details>
      {/if}
      {#if events.length > 0}
        <p class="note">{t('What each event counts as')}</p>
        <FieldGrid label={t('Events')}>
          {#each events as [event, kind] (event)}
            <ChoiceField
              label={event}
              value={table === 'ad_log' && kind === 'step' ? undefined : kind}
              unset={t('Set its lines aside')}
              options={table === 'ad_log' ? AD_EVENTS : ACTION_EVENTS}
              onchoose={(chosen) => oncorrect({ events: { [event]: chosen } })}
            />
          {/each}
        </FieldGrid>
      {/if}
      {#if ownColumns?.length}
        <OwnColumns columns={ownColumns} onleaveout={(leaveOut) => oncorrect({ leaveOut })} />
      {/if}
    </div>
  </details>
{/if}

<style>
  div {
    gap: 0.5rem;
    margin-top: 0.5rem;
  }
</style>
