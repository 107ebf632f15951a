// Spark's datetime patterns, such as `yyyy-MM-dd HH:mm:ss`, cut into their parts.
import { ShufflebookError } from '../errors';
import { reason } from '../reason';
import { memoize } from '../memoize';

export type PatternPart =
  | { readonly kind: 'text'; readonly text: string }
  | { readonly kind: 'field'; readonly letter: string; readonly count: number }
  | { readonly kind: 'optional'; readonly parts: readonly PatternPart[] };

export const MONTH_NAMES =
  'January February March April May June July August September October November December'.split(' ');
export const DAY_NAMES = 'Monday Tuesday Wednesday Thursday Friday Saturday Sunday'.split(' ');

/** How many times each letter may be repeated. */
// prettier-ignore
const MAX_COUNT: Readonly<Record<string, number>> = {
  G: 4, y: 6, D: 3, M: 4, L: 4, d: 2, Q: 4, q: 4, E: 4, F: 1, a: 1, h: 2, K: 2, k: 2, H: 2, m: 2, s: 2, S: 9,
  V: 2, z: 4, O: 4, X: 5, x: 5, Z: 5,
};

export function badPattern(pattern: string, problem: string): ShufflebookError {
  return new ShufflebookError(
    'analysis',
    reason('INVALID_DATETIME_PATTERN', "[INVALID_DATETIME_PATTERN] The pattern '{pattern}' {problem}.", {
      pattern,
      problem,
    }),
  );
}

function field(pattern: string, token: string): PatternPart {
  const [letter, count] = [token[0], token.length];
  if ('YWwuec'.includes(letter)) {
    throw badPattern(
      pattern,
      `has the week-based letter ${letter}, which Spark dropped in 3.0. Use y, E or extract()`,
    );
  }
  const tooShort = (letter === 'V' && count === 1) || (letter === 'O' && (count === 2 || count === 3));
  if (count > (MAX_COUNT[letter] ?? 0) || tooShort) {
    throw badPattern(pattern, `has ${token}, which is no field. Put plain text in single quotes`);
  }
  return { kind: 'field', letter, count };
}

export const patternParts = memoize((pattern): readonly PatternPart[] => {
  const open: PatternPart[][] = [[]];
  for (const [token] of pattern.matchAll(/'(?:[^']|'')*'|([A-Za-z])\1*|[^]/g)) {
    const parts = open[open.length - 1];
    if (token === '[') {
      const inner: PatternPart[] = [];
      parts.push({ kind: 'optional', parts: inner });
      open.push(inner);
    } else if (token === ']' && open.length > 1) open.pop();
    else if (/^['\]{}#]$/.test(token)) throw badPattern(pattern, `has a stray ${token}`);
    else if (/^[A-Za-z]/.test(token)) parts.push(field(pattern, token));
    else if (token[0] === "'")
      parts.push({ kind: 'text', text: token.slice(1, -1).replaceAll("''", "'") || "'" });
    else parts.push({ kind: 'text', text: token });
  }
  return open[0];
});
