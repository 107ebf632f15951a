<script lang="ts">
  import { t } from '#messages';
  import type { Corrections, DateOrder, FilePreview } from '../../../host/api';
  import { INPUT_TABLES, isLog, plainTableName } from '../../state/input-tables';
  import ChoiceField from './choice-field.svelte';
  import { ENCODINGS } from './encodings';
  import FieldGrid from './field-grid.svelte';

  interface Props {
    preview: FilePreview;
    fixedTable: boolean;
    ontable: (table: string) => void;
    oncorrect: (change: Corrections) => void;
  }

  let { preview, fixedTable, ontable, oncorrect }: Props = $props();

  const SEPARATORS: [string, string][] = [
    [',', t('Comma')],
    ['\t', t('Tab')],
    [';', t('Semicolon')],
    ['|', t('Pipe')],
    ['\x01', '^A (Hive)'],
    [' ', t('Space')],
    ['_', t('Underscore')],
  ];
  const DATE_ORDERS: [DateOrder, string][] = [
    ['day-first', t('Day first')],
    ['month-first', t('Month first')],
  ];
  const LOG_FORMAT = '$remote_addr [$time_local] $request …';
  const ZONES = ['UTC', ...Intl.supportedValuesOf('timeZone').filter((zone) => zone !== 'UTC')];

  const { table, choices, sheets, questions } = $derived(preview);
  const plain = $derived(table !== undefined && !INPUT_TABLES.has(table) ? table : undefined);

  const applies = (key: keyof Corrections): boolean =>
    choices[key] !== undefined || questions.some(({ about }) => about === key);
  const asOptions = (names: readonly string[]): [string, string][] => names.map((name) => [name, name]);
</script>

<FieldGrid label={t('How it is read')}>
  <ChoiceField
    label={t('Table')}
    value={table}
    disabled={fixedTable}
    options={[...INPUT_TABLES, [plain ?? plainTableName(preview.name), t('A table of its own')]]}
    onchoose={ontable}
  />
  {#if plain !== undefined}
    <label class="field">
      {t('Table name')}
      <input
        type="text"
        required
        value={plain}
        disabled={fixedTable}
        onchange={({ currentTarget: input }) => input.reportValidity() && ontable(input.value.trim())}
      />
    </label>
  {/if}
  {#if sheets.length > 1}
    <ChoiceField
      label={t('Sheet')}
      value={choices.sheet}
      options={asOptions(sheets)}
      onchoose={(sheet) => oncorrect({ sheet })}
    />
  {/if}
  {#if applies('encoding') || applies('charset')}
    <ChoiceField
      label={t('Encoding')}
      value={choices.encoding ?? choices.charset}
      options={ENCODINGS}
      onchoose={(charset) => oncorrect({ encoding: undefined, charset })}
    />
  {/if}
  {#if applies('separator')}
    <ChoiceField
      label={t('Separator')}
      value={choices.separator}
      options={SEPARATORS}
      onchoose={(separator) => oncorrect({ separator })}
    />
  {/if}
  {#if applies('headerLine')}
    <label class="field">
      {t('Header line (0 for none)')}
      <input
        type="number"
        required
        min="0"
        value={choices.headerLine}
        onchange={({ currentTarget: input }) =>
          input.reportValidity() && oncorrect({ headerLine: input.valueAsNumber })}
      />
    </label>
  {/if}
  {#if applies('timeZone') && (isLog(table) || plain !== undefined)}
    <ChoiceField
      label={t('Time zone')}
      value={choices.timeZone}
      options={asOptions(ZONES)}
      onchoose={(timeZone) => oncorrect({ timeZone })}
    />
  {/if}
  {#if choices.dateOrder}
    <ChoiceField
      label={t('Dates')}
      value={choices.dateOrder}
      options={DATE_ORDERS}
      onchoose={(dateOrder) => oncorrect({ dateOrder })}
    />
  {/if}
  {#if applies('decimalMark') || (plain !== undefined && preview.kind === 'text')}
    <ChoiceField
      label={t('Decimal mark')}
      unset={t('Detect')}
      value={choices.decimalMark}
      options={[
        ['.', t('Point: 1,234.5')],
        [',', t('Comma: 1.234,5')],
      ]}
      onchoose={(decimalMark) => oncorrect({ decimalMark })}
    />
  {/if}
  {#if applies('keepAssets')}
    <ChoiceField
      label={t('Images, styles, scripts')}
      value={choices.keepAssets ? 'keep' : 'leave'}
      options={[
        ['leave', t('Leave out')],
        ['keep', t('Keep')],
      ]}
      onchoose={(choice) => oncorrect({ keepAssets: choice === 'keep' })}
    />
  {/if}
  {#if applies('visitor')}
    <ChoiceField
      label={t("Visitor's address")}
      value={choices.visitor}
      options={[
        ['forwarded-for', 'X-Forwarded-For'],
        ['remote-addr', t('The one that connected')],
      ]}
      onchoose={(visitor) => oncorrect({ visitor })}
    />
  {/if}
  {#if applies('logFormat') || preview.kind === 'access-log' || (preview.kind === 'text' && !table)}
    <label class="field format">
      {t("Log format, if it is your own (nginx's log_format or Apache's LogFormat)")}
      <textarea
        rows={choices.logFormat === undefined ? 1 : 3}
        spellcheck="false"
        autocapitalize="off"
        placeholder={LOG_FORMAT}
        value={choices.logFormat ?? ''}
        onchange={({ currentTarget: input }) => oncorrect({ logFormat: input.value.trim() || undefined })}
      ></textarea>
    </label>
  {/if}
</FieldGrid>

<style>
  .format {
    grid-column: 1 / -1;
  }
  textarea {
    padding: 0.4rem 0.45rem;
    border: 1px solid var(--line-strong);
    border-radius: 6px;
    background: var(--surface);
    color: var(--text);
    font-family: var(--mono);
    resize: vertical;
  }
</style>
