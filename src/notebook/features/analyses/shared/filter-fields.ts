import { t } from '#messages';
import { valueText } from '../../../common/format';
import { fieldText, type FieldLabels, type Param } from '../../../state/parameters';
import { describeCondition } from './condition-rows';
import type { LogColumn } from './log-column';

export interface ParameterField {
  readonly key: string;
  readonly label: string;
  readonly input: 'date' | 'number' | 'list' | 'switch' | 'condition' | 'users';
  readonly placeholder?: string;
  /** What a switch does, in a sentence. */
  readonly hint?: string;
  /** The column that it filters, which has the values to suggest. Without any, the field is hidden. */
  readonly values?: { readonly table: string; readonly column: string };
}

const AGES = { table: 'user_info', column: 'age' };

function list(key: string, label: string, table: string, column: string): ParameterField {
  return { key, label, input: 'list', placeholder: t('Any'), values: { table, column } };
}

export const FILTER_FIELDS: readonly ParameterField[] = [
  { key: 'startDate', label: t('From date'), input: 'date' },
  { key: 'endDate', label: t('To date'), input: 'date' },
  { key: 'startAge', label: t('From age'), input: 'number', placeholder: t('Any'), values: AGES },
  { key: 'endAge', label: t('To age'), input: 'number', placeholder: t('Any'), values: AGES },
  list('sex', t('Sex'), 'user_info', 'sex'),
  list('professionals', t('Professions'), 'user_info', 'professional'),
  list('cities', t('Cities'), 'user_info', 'city'),
  list('keywords', t('Searched for'), 'user_visit_action', 'search_keyword'),
  list('categoryIds', t('Clicked categories'), 'user_visit_action', 'click_category_id'),
  {
    key: 'excludeUsers',
    label: t('Leave out users'),
    input: 'users',
    values: { table: 'user_visit_action', column: 'user_id' },
  },
  {
    key: 'excludeBots',
    label: t('Leave out bots'),
    input: 'switch',
    hint: t('Known crawlers, and users who act faster or longer than a person can. The result says whom.'),
  },
  { key: 'where', label: t('Only actions where'), input: 'condition' },
];

export function labelsOf(fields: readonly ParameterField[]): FieldLabels {
  return Object.fromEntries(fields.map(({ key, label }) => [key, label]));
}

export function isSet(param: Param, { key, input }: ParameterField): boolean {
  const text = fieldText(param, key).trim();
  return input === 'switch' ? text.toLowerCase() === 'true' : text !== '';
}

/** They are not split at commas, which the user of an access log has in its id. */
export function usersIn(param: Param, key: string): string[] {
  return [param[key] ?? []].flat().map(valueText).filter(Boolean);
}

/** A filter that is set, in a few words. */
export function summaryOf(param: Param, field: ParameterField, columns: readonly LogColumn[]): string {
  const { key, label, input } = field;
  if (input === 'switch') return label;
  if (input === 'condition') return describeCondition(fieldText(param, key), columns);
  const users = input === 'users' ? usersIn(param, key).length : 0;
  return users > 3
    ? t('Leave out {users, plural, one {# user} other {# users}}', { users })
    : t('{label}: {values}', { label, values: fieldText(param, key).replace(/,(?! )/g, ', ') });
}
