// LIKE and regular expressions.
import { memoize } from '../../core/memoize';
import { quoted, RowError } from '../../core/row-error';
import { javaRegex, literalSource } from './java-regex';

/** The key is the escape character, then the pattern. Gives an expression for each piece between two `%`. */
const likePieces = memoize((key) => {
  const [escape, ...characters] = key;
  const pieces = [''];
  for (let i = 0; i < characters.length; i++) {
    const escaped = characters[i] === escape;
    const character = characters[escaped ? ++i : i];
    if (escaped && !['%', '_', escape].includes(character)) {
      const rule = `${escape} may only stand before %, _ or itself`;
      throw new RowError('INVALID_FORMAT', `In the LIKE pattern ${quoted(characters.join(''))}, ${rule}.`);
    }
    if (character === '%' && !escaped) pieces.push('');
    else pieces[pieces.length - 1] += character === '_' && !escaped ? '[^]' : literalSource(character);
  }
  return pieces.map(
    (piece, i) => new RegExp(`${i === 0 ? '^' : ''}${piece}${i === pieces.length - 1 ? '$' : ''}`, 'gu'),
  );
});

export function like(text: string, pattern: string, escape: string): boolean {
  let from = 0;
  return likePieces(escape + pattern).every((piece) => {
    piece.lastIndex = from;
    const found = piece.test(text);
    from = piece.lastIndex;
    return found;
  });
}

function firstMatch(text: string, pattern: string): RegExpExecArray | null {
  const regex = javaRegex(pattern);
  const match = regex.exec(text);
  regex.lastIndex = 0;
  return match;
}

function group(match: readonly (string | undefined)[], index: number): string {
  if (index >= 0 && index < match.length) return match[index] ?? '';
  throw new RowError(
    'INVALID_PARAMETER_VALUE',
    `There is no group ${index}: the regular expression has ${match.length - 1}.`,
  );
}

export function rlike(text: string, pattern: string): boolean {
  return firstMatch(text, pattern) !== null;
}

export function regexpExtract(text: string, pattern: string, index = 1): string {
  const match = firstMatch(text, pattern);
  return match ? group(match, index) : '';
}

export function regexpExtractAll(text: string, pattern: string, index = 1): string[] {
  return Array.from(text.matchAll(javaRegex(pattern)), (match) => group(match, index));
}

export function regexpCount(text: string, pattern: string): number {
  return text.match(javaRegex(pattern))?.length ?? 0;
}

export function regexpSubstr(text: string, pattern: string): string | null {
  return firstMatch(text, pattern)?.[0] || null;
}

export function regexpInstr(text: string, pattern: string): number {
  return (firstMatch(text, pattern)?.index ?? -1) + 1;
}

/** Java's replacement syntax: `$1`, `${name}`, and a backslash before a plain character. */
function substitute(replacement: string, match: RegExpExecArray): string {
  return replacement.replace(
    /\\([^])|\$(\d+)|\$\{(\w+)\}|[\\$]/g,
    (_, plain?: string, digits?: string, name?: string) => {
      if (plain !== undefined) return plain;
      if (name !== undefined && match.groups && name in match.groups) return match.groups[name] ?? '';
      if (digits === undefined) {
        throw new RowError(
          'INVALID_REGEXP_REPLACE',
          `The replacement ${quoted(replacement)} has a stray $ or backslash.`,
        );
      }
      let size = digits.length;
      while (size > 1 && Number(digits.slice(0, size)) >= match.length) size--;
      return group(match, Number(digits.slice(0, size))) + digits.slice(size);
    },
  );
}

export function regexpReplace(text: string, pattern: string, replacement: string, position = 1): string {
  if (position < 1)
    throw new RowError('VALUE_OUT_OF_RANGE', 'The position in regexp_replace must be at least 1.');
  if (position > Math.max(text.length, 1)) return text;
  const rest = text.slice(position - 1);
  let result = text.slice(0, position - 1);
  let end = 0;
  for (const match of rest.matchAll(javaRegex(pattern))) {
    result += rest.slice(end, match.index) + substitute(replacement, match);
    end = match.index + match[0].length;
  }
  return result + rest.slice(end);
}

export function split(text: string, pattern: string, limit = -1): string[] {
  if (pattern === '' && text !== '') {
    const characters = [...text];
    if (limit <= 0 || limit >= characters.length) return characters;
    return [...characters.slice(0, limit - 1), characters.slice(limit - 1).join('')];
  }
  const pieces: string[] = [];
  let end = 0;
  for (const match of text.matchAll(javaRegex(pattern))) {
    if (pieces.length === limit - 1) break;
    if (match.index === 0 && match[0] === '') continue;
    pieces.push(text.slice(end, match.index));
    end = match.index + match[0].length;
  }
  return [...pieces, text.slice(end)];
}

export function stringToMap(text: string, betweenPairs = ',', withinPair = ':'): (string | null)[][] {
  return split(text, betweenPairs).map((pair) => {
    const [key, value = null] = split(pair, withinPair, 2);
    return [key, value];
  });
}
