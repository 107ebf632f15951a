// Text for people that is no error, such as advice and warnings. Like an error's `Reason`, it is a template and its
// parameters, so that the page can word it in another language. The command line and the library give the English.
import { countOf } from './count-of';
import { reason, reasonText, type Reason, type ReasonParameter } from './reason';

type Placeholders<Template extends string> = Template extends `${string}{${infer Name}}${infer Rest}`
  ? Name | Placeholders<Rest>
  : never;

/** The build finds templates in the source, so each is one literal. */
type ParametersOf<Template extends string> = string extends Template
  ? [templateMustBeLiteral: never]
  : [Placeholders<Template>] extends [never]
    ? []
    : [parameters: Readonly<Record<Placeholders<Template>, ReasonParameter>>];

export function phrase<Template extends string>(
  template: Template,
  ...[parameters]: ParametersOf<Template>
): Reason {
  return reason('PHRASE', template, parameters);
}

/** Marks a fixed text that travels as a string, such as a title, so that the build asks for its translation. */
export function translatable<const Text extends string>(text: Text): Text {
  return text;
}

/** A text that was marked as `translatable`, to be a part of another. */
export function fixedPhrase(text: string): Reason {
  return reason('PHRASE', text);
}

/** Text that has no translation, such as a library's error. */
export function verbatim(text: string): Reason {
  return reason('VERBATIM', '{text}', { text });
}

/** "1 row", "1,200 rows". A translation gets the number alone, and has the noun in its own sentence. */
export function counted(count: number, noun: string): Reason {
  return reason('COUNT', '{text}', { count: Math.round(count), text: countOf(count, noun) });
}

const JOINS = {
  ITEMS: (items: string[]) => items.join(', '),
  ALL: (items: string[]) => new Intl.ListFormat('en-GB').format(items),
  ANY: (items: string[]) => new Intl.ListFormat('en', { type: 'disjunction' }).format(items),
  BOTH: (items: string[]) => items.join(' and '),
  EITHER: (items: string[]) => items.join(' or '),
  CLAUSES: (items: string[]) => items.join('; '),
  SENTENCES: (items: string[]) => items.join(' '),
  PARTS: (items: string[]) => items.join(''),
};

export type ListKind = keyof typeof JOINS;

/** Its code is its kind, and its parameters are its items, so each language joins them in its own way. */
export function listOf(items: readonly ReasonParameter[], kind: ListKind = 'ITEMS'): Reason {
  return reason(kind, JOINS[kind](items.map((_, at) => `{${at}}`)), Object.fromEntries(items.entries()));
}

/** An object whose fields `Field` are English texts, or lists of them. */
export interface Worded<Field extends string> {
  /** Those texts as templates and parameters. Absent without any, and in what an earlier release stored. */
  readonly reasons?: { readonly [Key in Field]?: Reason | readonly Reason[] };
}

type Texts = Readonly<Record<string, Reason | readonly Reason[] | undefined>>;
type English<T> = T extends Reason ? string : T extends undefined ? undefined : string[];

/** The fields in English, with their `reasons` beside them. */
export function worded<T extends Texts>(
  texts: T,
): { -readonly [Key in keyof T]: English<T[Key]> } & Worded<keyof T & string> {
  const given = Object.entries(texts).flatMap(([key, text]) => (text ? [[key, text] as const] : []));
  const english = given.map(([key, text]) => [
    key,
    'code' in text ? reasonText(text) : text.map((each) => reasonText(each)),
  ]);
  const reasons = given.filter(([, text]) => 'code' in text || text.length > 0);
  return {
    ...Object.fromEntries(english),
    ...(reasons.length > 0 && { reasons: Object.fromEntries(reasons) }),
  } as ReturnType<typeof worded<T>>;
}

/** The way back from `worded`, for each text of a field. One that has no reason is given verbatim. */
export function reasonsOf<Field extends string>(
  owner: Worded<NoInfer<Field>> & { readonly [Key in NoInfer<Field>]?: string | readonly string[] },
  field: Field,
): Reason[] {
  const known = new Map([owner.reasons?.[field] ?? []].flat().map((each) => [reasonText(each), each]));
  const texts: string | readonly string[] = owner[field] ?? [];
  return [texts].flat().map((text) => known.get(text) ?? verbatim(text));
}

/** An object as it is made, before `worded` gives its texts in English. */
export type Unworded<T, Field extends keyof T> = Omit<T, Field | 'reasons'> & {
  readonly [Key in keyof Pick<T, Field>]: T[Key] extends string | undefined ? Reason : readonly Reason[];
};
