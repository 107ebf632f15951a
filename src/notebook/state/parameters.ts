import type { Json } from '../../engine';
import { valueText } from '../common/format';

export type Param = Record<string, Json>;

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

export const SAMPLE_FIELDS: readonly ParameterField[] = [
  { key: 'sampleSize', label: 'Sample size', input: 'number', placeholder: '1000' },
  { key: 'seed', label: 'Sample seed', input: 'number', placeholder: '0' },
  { key: 'perDay', label: 'Rank and sample each day', input: 'switch' },
];

const FIELDS = [
  ...FILTER_FIELDS,
  ...SAMPLE_FIELDS,
  { key: 'targetPageFlow', label: 'Pages' },
  { key: 'blacklistThreshold', label: 'Clicks that bring a ban' },
  { key: 'url', label: 'Address' },
];

export function fieldText(param: Param, key: string): string {
  const value = param[key];
  if (value === false) return '';
  return Array.isArray(value) ? value.map(valueText).join(',') : valueText(value);
}

/** Text goes to the engine as typed, so that only the engine validates it. */
export function withField(param: Param, key: string, value: string | boolean): Param {
  if (value) return { ...param, [key]: value };
  return Object.fromEntries(Object.entries(param).filter(([name]) => name !== key));
}

export function sameParam(a: Param, b: Param): boolean {
  return Object.keys({ ...a, ...b }).every((key) => fieldText(a, key).trim() === fieldText(b, key).trim());
}

// Quoted text is matched too, to pass over it: it is the user's value even if it spells a key.
const KEYS = /"(?:[^"\\]|\\.)*"|(?:The parameter )?`(\w+)`/g;

/** The engine's message about parameters in the form's words, and the fields that it names. */
export function inFormWords(message: string): { message: string; keys: string[] } {
  const keys: string[] = [];
  const reworded = message.replace(KEYS, (text, word?: string) => {
    const field = FIELDS.find(({ key }) => key === word);
    if (!field) return text;
    keys.push(field.key);
    return `“${field.label}”`;
  });
  return { message: reworded, keys };
}
