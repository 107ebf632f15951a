// Text that was made outside the page, in the page's language.
import { t, translate } from '#messages';
import {
  reasonsOf,
  reasonText,
  type ListKind,
  type Reason,
  type ReasonParameter,
  type Worded,
} from '../../engine';
import { language, LOCALE } from './language';

const joinedBy = (options: Intl.ListFormatOptions) => (items: string[]) =>
  new Intl.ListFormat(LOCALE, options).format(items);
/** Chinese puts a space between its words and Latin letters or digits, which is what most items are. */
const spaced = (join: (items: string[]) => string) => (items: string[]) =>
  join(items).replace(/\}(\p{L}+)\{/gu, '} $1 {');

/** From placeholders to a list's template, in a language other than English. */
const JOINS: Readonly<Record<ListKind, (items: string[]) => string>> = {
  ITEMS: joinedBy({ style: 'narrow' }),
  ALL: joinedBy({ type: 'conjunction' }),
  BOTH: spaced(joinedBy({ type: 'conjunction' })),
  ANY: (items) => items.join(t(', or ')),
  EITHER: spaced(joinedBy({ type: 'disjunction' })),
  CLAUSES: (items) => items.join(t('; ')),
  SENTENCES: (items) => items.join(''),
  PARTS: (items) => items.join(''),
};

function translated(reason: Reason): Reason {
  const { code, template, parameters } = reason;
  if (code === 'COUNT')
    return { ...reason, template: new Intl.NumberFormat(LOCALE).format(Number(parameters.count)) };
  const places = Object.keys(parameters).map((name) => `{${name}}`);
  return {
    code,
    template: Object.hasOwn(JOINS, code) ? JOINS[code as ListKind](places) : translate(template),
    parameters: Object.fromEntries(
      Object.entries(parameters).map(([name, value]) => [name, translatedPart(value)]),
    ),
  };
}

function translatedPart(value: ReasonParameter): ReasonParameter {
  if (typeof value !== 'object') return value;
  if ('code' in value) return translated(value);
  return typeof value.text === 'object' ? { ...value, text: translated(value.text) } : value;
}

/** A template that no catalogue has, such as an SQL error's, stays English. `labelOf` may rename the fields in it. */
export function word(reason: Reason, labelOf?: (field: string) => string | undefined): string {
  return reasonText(language === 'en' ? reason : translated(reason), labelOf);
}

/** A text of a result, such as `wordField(comparison, 'verdict')`. Empty if it is absent. */
export function wordField<Field extends string>(
  owner: Worded<NoInfer<Field>> & { readonly [Key in NoInfer<Field>]?: string },
  field: Field,
): string {
  return wordList(owner, field).join('');
}

/** A list of texts of a result, such as `wordList(report, 'warnings')`. */
export function wordList<Field extends string>(
  owner: Worded<NoInfer<Field>> & { readonly [Key in NoInfer<Field>]?: string | readonly string[] },
  field: Field,
): string[] {
  return reasonsOf<Field>(owner, field).map((each) => word(each));
}
