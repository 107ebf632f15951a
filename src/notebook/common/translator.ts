import { compile, fill, said, type Arguments, type Message } from '../../messages';
import { LOCALE, translationOf } from './language';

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

/** What `message` or `translatable` marked outside `src/notebook`, in the page's language. */
export function translate(text: Message | string): string {
  if (typeof text === 'string') return translationOf('', text);
  return fill({ ...text, pattern: translationOf('', text.pattern) }, LOCALE, translate);
}

/** Each folder has its own catalogue, so that one English word can be two in another language. */
export function translatorOf(folder: string): Translator {
  return {
    t: (pattern, ...[values]) =>
      fill(
        { pattern: translationOf(folder, pattern), values: values as Message['values'] },
        LOCALE,
        translate,
      ),
    rich(pattern, ...[values]) {
      const tags = [...pattern.matchAll(/<\/(\w+)>/g)].map(([, tag]) => [
        tag,
        (inside: unknown[]) => ({ tag, text: inside.join('') }),
      ]);
      const format = compile(translationOf(folder, pattern), LOCALE, { ignoreTag: false });
      const parts = format.format({
        ...said(values as Message['values'], translate),
        ...Object.fromEntries(tags),
      });
      return [parts].flat() as RichText<TagsOf<typeof pattern>>;
    },
  };
}
