// LIKE, and the regular expressions that mean the same as a LIKE pattern.
import type { ScalarForm } from './forms';

/** An optional `^`, plain text, and any number of `[^x]*x`, which skips to the next x. */
const LIKE_REGEX = /^(\^?)([\p{L}\d _]*)((?:\[\^([\p{L}\d _])\]\*\4)*)$/u;

/** `partsOf` splits a pattern at its wildcards, or gives undefined for one that needs more than `%`. */
function asPattern(partsOf: (pattern: string) => string[] | undefined): ScalarForm {
  return ([value, pattern, escape], type) => {
    if (escape || pattern.kind !== 'literal' || typeof pattern.value !== 'string') return undefined;
    const parts = partsOf(pattern.value);
    return parts && { kind: 'like', type, value, parts };
  };
}

export const asLike = asPattern((pattern) => (/[_\\]/.test(pattern) ? undefined : pattern.split('%')));

/** `error` is `%error%`, `^GET` is `GET%`, and `^[^a]*a[^b]*b` is `%a%b%`. */
export const asRlike = asPattern((pattern) => {
  const match = LIKE_REGEX.exec(pattern);
  if (!match) return undefined;
  const [, anchor, text, skips] = match;
  const skippedTo = Array.from(skips.matchAll(/\*(.)/gu), ([, character]) => character);
  return [...(anchor ? [] : ['']), text, ...skippedTo, ''];
});
