<script lang="ts">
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
    number: 'Number',
    percent: 'Percent, of a share of 1',
    money: 'Money',
    'money:USD': 'Money, $',
    'money:EUR': 'Money, €',
    'money:GBP': 'Money, £',
    'money:CNY': 'Money, ¥',
    seconds: 'Duration, from seconds',
    milliseconds: 'Duration, from milliseconds',
    bytes: 'Size, from bytes',
    plain: 'As stored',
  };

  const kind = $derived(formatText({ ...format, digits: undefined }));
  const hasDigits = $derived(['number', 'percent', 'money'].includes(format.kind));

  function chooseKind(text: string): void {
    const next = parseFormat(text);
    onchange(next && formatText({ ...next, digits: next.kind === format.kind ? format.digits : undefined }));
  }
</script>

<div role="group" aria-label="Format of {column}">
  <label class="field">
    <span>Format of {column}</span>
    <select value={chosen ? kind : ''} onchange={({ currentTarget }) => chooseKind(currentTarget.value)}>
      <option value="">
        Automatic{chosen ? '' : `: ${KINDS[kind]?.replace(/,.*/, '').toLowerCase() ?? kind}`}
      </option>
      {#each new Set([...Object.keys(KINDS), kind]) as value (value)}<option {value}>
          {KINDS[value] ?? value}
        </option>{/each}
    </select>
  </label>
  <label class="field">
    Decimals
    <select
      disabled={!hasDigits}
      value={String(format.digits ?? '')}
      onchange={({ currentTarget: { value } }) =>
        onchange(formatText({ ...format, digits: value ? Number(value) : undefined }))}
    >
      <option value="">Auto</option>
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
