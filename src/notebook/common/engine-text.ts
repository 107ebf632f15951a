// Text that was made outside the page, in the page's language.
import { reasonsOf, reasonText, type Reason, type Worded } from '../../engine';

/** `labelOf` may rename the fields in it. */
export function word(reason: Reason, labelOf?: (field: string) => string | undefined): string {
  return reasonText(reason, labelOf);
}

/** A fixed text of the engine's, such as an analysis's title or a setting's meaning. Never for a user's text. */
export function wordFixed(text: string): string {
  return text;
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
