// Text for people. A message is written in English, in ICU's MessageFormat, and is its own key in each catalogue.
// `scripts/catalogues.js` finds the messages by the names of the functions that take them, so each is one literal.
import type { GetICUArgs } from '@schummar/icu-type-parser';
import { IntlMessageFormat, type Options } from 'intl-messageformat';

/** A sentence as plain data, so that a worker can send it and the page can say it in the reader's language. */
export interface Message {
  readonly pattern: string;
  readonly values?: Readonly<Record<string, Value>>;
}

/** Text is shown as it is, and a message in the language of the sentence around it. */
export type Value = string | number | Message;

type ValuesOf<Pattern extends string> = GetICUArgs<
  Pattern,
  { ICUArgument: Value; ICUNumberArgument: number; ICUDateArgument: number }
>;

/** What must follow a pattern in a call: its values, if it has any. Only a literal is a pattern. */
export type Arguments<Pattern extends string> = string extends Pattern
  ? [patternMustBeLiteral: never]
  : keyof ValuesOf<Pattern> extends never
    ? []
    : [values: ValuesOf<Pattern>];

export function message<Pattern extends string>(pattern: Pattern, ...[values]: Arguments<Pattern>): Message {
  return values ? { pattern, values: values as Message['values'] } : { pattern };
}

/** Marks a fixed text that stays a string, such as a setting's description, as one that the page translates. */
export function translatable<Text extends string>(text: Text): Text {
  return text;
}

const compiled = new Map<string, IntlMessageFormat>();

export function compile(pattern: string, locale: string, options: Options): IntlMessageFormat {
  const key = `${locale} ${options.ignoreTag} ${pattern}`;
  const format = compiled.get(key) ?? new IntlMessageFormat(pattern, locale, undefined, options);
  compiled.set(key, format);
  return format;
}

/** Says a pattern that is in this locale's language already. `say` is for the messages among its values. */
export function fill({ pattern, values }: Message, locale: string, say: (inner: Message) => string): string {
  if (!values && !pattern.includes('{')) return pattern;
  return compile(pattern, locale, { ignoreTag: true }).format(said(values, say)) as string;
}

export function said(
  values: Message['values'] = {},
  say: (inner: Message) => string,
): Record<string, string | number> {
  return Object.fromEntries(
    Object.entries(values).map(([name, value]) => [name, typeof value === 'object' ? say(value) : value]),
  );
}

export function english(text: Message): string {
  return fill(text, 'en-US', english);
}
