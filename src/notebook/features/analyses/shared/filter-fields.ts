import type { FieldLabels } from '../../../state/parameters';

export interface ParameterField {
  readonly key: string;
  readonly label: string;
  readonly input: 'date' | 'number' | 'list' | 'switch';
  readonly placeholder?: string;
  /** Where the values to suggest are. */
  readonly values?: { readonly table: string; readonly column: string };
}

function list(key: string, label: string, table: string, column: string): ParameterField {
  return { key, label, input: 'list', placeholder: 'Any', values: { table, column } };
}

export const FILTER_FIELDS: readonly ParameterField[] = [
  { key: 'startDate', label: 'From date', input: 'date' },
  { key: 'endDate', label: 'To date', input: 'date' },
  { key: 'startAge', label: 'From age', input: 'number', placeholder: 'Any' },
  { key: 'endAge', label: 'To age', input: 'number', placeholder: 'Any' },
  list('sex', 'Sex', 'user_info', 'sex'),
  list('professionals', 'Professions', 'user_info', 'professional'),
  list('cities', 'Cities', 'user_info', 'city'),
  list('keywords', 'Searched for', 'user_visit_action', 'search_keyword'),
  list('categoryIds', 'Clicked categories', 'user_visit_action', 'click_category_id'),
];

export function labelsOf(fields: readonly ParameterField[]): FieldLabels {
  return Object.fromEntries(fields.map(({ key, label }) => [key, label]));
}
