// Text for people. A message is written in English, in ICU's MessageFormat, and is its own key in each catalogue.
// `scripts/catalogues.js` finds the messages by the names of the functions that take them, so each is one literal.
import type { GetICUArgs } from '@schummar/icu-type-parser';
import { IntlMessageFormat } from 'intl-messageformat';
import { LOCALE, translationOf } from './language';

type Values = Record<string, string | number>;

type ValuesOf<Pattern extends string> = GetICUArgs<
  Pattern,
  { ICUArgument: string | number; ICUNumberArgument: number; ICUDateArgument: number }
>;

/** What must follow a pattern in a call: its values, if it has any. Only a literal is a pattern. */
type Arguments<Pattern extends string> = string extends Pattern
  ? [patternMustBeLiteral: never]
  : keyof ValuesOf<Pattern> extends never
    ? []
    : [values: ValuesOf<Pattern>];

type TagsOf<Pattern extends string> = Pattern extends `${string}</${infer Tag}>${infer Rest}`
  ? Tag | TagsOf<Rest>
  : never;

/** A sentence in pieces, of which some are inside a tag. `widgets/rich.svelte` shows it. */
export type RichText<Tag extends string> = readonly (string | { readonly tag: Tag; readonly text: string })[];

export interface Translator {
  /** A message in the page's language. */
  t<Pattern extends string>(this: void, pattern: Pattern, ...values: Arguments<Pattern>): string;
  /** A message with tags, such as `Read <link>the guide</link>`. Values are never read as tags. */
  rich<Pattern extends string>(
    this: void,
    pattern: Pattern,
    ...values: Arguments<Pattern>
  ): RichText<TagsOf<Pattern>>;
}

const compiled = new Map<string, IntlMessageFormat>();

function compile(pattern: string, ignoreTag: boolean): IntlMessageFormat {
  const key = `${LOCALE} ${ignoreTag} ${pattern}`;
  const format = compiled.get(key) ?? new IntlMessageFormat(pattern, LOCALE, undefined, { ignoreTag });
  compiled.set(key, format);
  return format;
}

/** What `translatable` marked, such as a setting's meaning, in the page's language. Never for a user's text. */
export function translate(text: string): string {
  return translationOf('', text);
}

/** Each folder has its own catalogue, so that one English word can be two in another language. */
export function translatorOf(folder: string): Translator {
  return {
    t(pattern, ...[values]) {
      const translation = translationOf(folder, pattern);
      if (!values && !translation.includes('{')) return translation;
      return compile(translation, true).format(values as Values) as string;
    },
    rich(pattern, ...[values]) {
      const tags = [...pattern.matchAll(/<\/(\w+)>/g)].map(([, tag]) => [
        tag,
        (inside: unknown[]) => ({ tag, text: inside.join('') }),
      ]);
      const format = compile(translationOf(folder, pattern), false);
      const parts = format.format({
        ...(values as Values),
        ...Object.fromEntries(tags),
      });
      return [parts].flat() as RichText<TagsOf<typeof pattern>>;
    },
  };
}
