import { t } from '#messages';
import { fieldsIn, reasonText, type Json } from '../../engine';
import { word } from '../common/engine-text';
import { valueText } from '../common/format';
import type { Problem } from '../common/problem';

export type Param = Record<string, Json>;

/** A form's label for each parameter that it has a field for. */
export type FieldLabels = Readonly<Record<string, string>>;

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

/** The values of `interval` and `unit`. */
const CHOICES: Readonly<Record<string, string>> = {
  hour: t('hour'),
  day: t('day'),
  week: t('week'),
  month: t('month'),
  user: t('user'),
  session: t('session'),
};

/** The parameters that are set, each in a few words. Users are counted, since these words leave the tab. */
export function describeParam(param: Param, labels: FieldLabels): string[] {
  const words = (value: Json): string =>
    typeof value === 'object' && value
      ? Object.values(value)
          .map(words)
          .join(Array.isArray(value) ? ', ' : ' ')
      : valueText(value);
  return Object.entries(param).flatMap(([key, value]) => {
    const [label, text] = [Object.hasOwn(labels, key) ? labels[key] : key, fieldText(param, key).trim()];
    if (!text || text === 'false') return [];
    if (key === 'excludeUsers')
      return t('Leave out {count, plural, one {# user} other {# users}}', { count: [value].flat().length });
    if ((key === 'interval' || key === 'unit') && Object.hasOwn(CHOICES, text))
      return t('{label}: {value}', { label, value: CHOICES[text] });
    if (text !== 'true') return t('{label}: {value}', { label, value: words(value) });
    return key === 'perDay' ? t('For each day') : label;
  });
}

/** An error's message with the form's labels in place of parameter names, and the form's fields that it names. */
export function inFormWords(
  { message, reason }: Pick<Problem, 'message' | 'reason'>,
  labels: FieldLabels,
): { message: string; keys: string[] } {
  const keys = reason ? fieldsIn(reason).filter((key) => Object.hasOwn(labels, key)) : [];
  if (!reason || (keys.length === 0 && message !== reasonText(reason))) return { message, keys };
  return {
    message: word(reason, (key) => (keys.includes(key) ? `“${labels[key]}”` : undefined)),
    keys,
  };
}
