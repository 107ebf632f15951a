import { language } from '../../common/language';
import { rewording } from '../../document/phrases';
import type { Draft } from './library';

/**
 * Edits of a shipped notebook, with what the user has not touched in the page's language. They are left as they are
 * if they started from a version that had other code, whose prose is not known in this language.
 */
export function inPageLanguage<D extends Draft>(saved: D, shipped: string | undefined): D {
  if (!shipped || !saved.base || (saved.language ?? 'en') === language) return saved;
  const reword = rewording(saved.base, shipped);
  return reword ? { ...saved, text: reword(saved.text), base: shipped, language } : saved;
}
