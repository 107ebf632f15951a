<script lang="ts">
  import { t } from '#messages';
  import { formatText, parseFormat, type ValueFormat } from '../../export/value-format';

  interface Props {
    column: string;
    /** The format in force, chosen or guessed. */
    format: ValueFormat;
    chosen: boolean;
    /** Gets nothing for a return to the guess. */
    onchange: (format: string | undefined) => void;
  }

  let { column, format, chosen, onchange }: Props = $props();

  const KINDS: Record<string, string> = {
    number: t('Number'),
    percent: t('Percent, of a share of 1'),
    money: t('Money'),
    'money:USD': t('Money, $'),
    'money:EUR': t('Money, €'),
    'money:GBP': t('Money, £'),
    'money:CNY': t('Money, ¥'),
    seconds: t('Duration, from seconds'),
    milliseconds: t('Duration, from milliseconds'),
    bytes: t('Size, from bytes'),
    plain: t('As stored'),
  };

  const GUESSES: Record<ValueFormat['kind'], string> = {
    number: t('number'),
    percent: t('percent'),
    money: t('money'),
    seconds: t('duration'),
    milliseconds: t('duration'),
    bytes: t('size'),
    plain: t('as stored'),
  };

  const kind = $derived(formatText({ ...format, digits: undefined }));
  const hasDigits = $derived(['number', 'percent', 'money'].includes(format.kind));

  function chooseKind(text: string): void {
    const next = parseFormat(text);
    onchange(next && formatText({ ...next, digits: next.kind === format.kind ? format.digits : undefined }));
  }
</script>

<div role="group" aria-label={t('Format of {column}', { column })}>
  <label class="field">
    <span>{t('Format of {column}', { column })}</span>
    <select value={chosen ? kind : ''} onchange={({ currentTarget }) => chooseKind(currentTarget.value)}>
      <option value="">
        {chosen ? t('Automatic') : t('Automatic: {kind}', { kind: GUESSES[format.kind] })}
      </option>
      {#each new Set([...Object.keys(KINDS), kind]) as value (value)}<option {value}>
          {KINDS[value] ?? value}
        </option>{/each}
    </select>
  </label>
  <label class="field">
    {t('Decimals')}
    <select
      disabled={!hasDigits}
      value={String(format.digits ?? '')}
      onchange={({ currentTarget: { value } }) =>
        onchange(formatText({ ...format, digits: value ? Number(value) : undefined }))}
    >
      <option value="">{t('Auto')}</option>
      {#each '0123456789' as digits (digits)}<option>{digits}</option>{/each}
    </select>
  </label>
</div>

<style>
  div {
    display: grid;
    grid-template-columns: minmax(0, 11rem) 4.5rem;
    gap: 0.35rem;
  }

  span {
    overflow: hidden;
    text-overflow: ellipsis;
    white-space: nowrap;
  }
</style>
