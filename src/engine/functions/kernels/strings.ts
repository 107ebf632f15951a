// Positions and lengths count code points, from 1.
import { RowError } from '../../core/row-error';

export function upper(text: string): string {
  return text.toUpperCase();
}

export function lower(text: string): string {
  return text.toLowerCase();
}

export function initcap(text: string): string {
  return text.toLowerCase().replace(/(?<=^| )[^ ]/gu, (letter) => {
    const [first, ...rest] = letter.toUpperCase();
    return first + rest.join('').toLowerCase();
  });
}

export function reverse(value: string | Uint8Array): string | Uint8Array {
  return typeof value === 'string' ? [...value].reverse().join('') : value.toReversed();
}

export function substring(
  value: string | Uint8Array,
  position: number,
  length = 2 ** 31 - 1,
): string | Uint8Array {
  const units = typeof value === 'string' ? [...value] : value;
  const start = position > 0 ? position - 1 : position < 0 ? units.length + position : 0;
  const part = units.slice(Math.max(start, 0), Math.max(start + length, 0));
  return Array.isArray(part) ? part.join('') : part;
}

export function overlay(text: string, replacement: string, position: number, length = -1): string {
  const replaced = length >= 0 ? length : [...replacement].length;
  return `${substring(text, 1, position - 1) as string}${replacement}${substring(text, position + replaced) as string}`;
}

export function locate(sought: string, text: string, from: number): number {
  if (from < 1) return 0;
  if (sought === '') return 1;
  const at = text.indexOf(sought, [...text].slice(0, from - 1).join('').length);
  return at < 0 ? 0 : [...text.slice(0, at)].length + 1;
}

export function substringIndex(text: string, delimiter: string, count: number): string {
  if (delimiter === '' || count === 0) return '';
  let at = count > 0 ? -1 : text.length;
  for (let left = Math.abs(count); left > 0; left--) {
    if (count > 0) at = text.indexOf(delimiter, at + 1);
    else at = at === 0 ? -1 : text.lastIndexOf(delimiter, at - 1);
    if (at < 0) return text;
  }
  return count > 0 ? text.slice(0, at) : text.slice(at + delimiter.length);
}

export function splitPart(text: string, delimiter: string, part: number): string {
  if (part === 0)
    throw new RowError('INVALID_INDEX_OF_ZERO', 'split_part counts from 1, or from -1 at the end.');
  return (delimiter === '' ? [text] : text.split(delimiter)).at(part > 0 ? part - 1 : part) ?? '';
}

export function pad(side: 'left' | 'right', text: string, length: number, filler = ' '): string {
  const [characters, fill] = [[...text], [...filler]];
  if (characters.length >= length || fill.length === 0)
    return characters.slice(0, Math.max(length, 0)).join('');
  const missing = length - characters.length;
  const padding = filler.repeat(missing / fill.length) + fill.slice(0, missing % fill.length).join('');
  return side === 'left' ? padding + text : text + padding;
}

export function translate(text: string, from: string, to: string): string {
  const [sources, targets] = [[...from], [...to]];
  return Array.from(text, (character) => {
    const at = sources.indexOf(character);
    return at < 0 ? character : (targets[at] ?? '');
  }).join('');
}

export function levenshtein(a: string, b: string, threshold = Infinity): number {
  const target = [...b];
  let row = Array.from({ length: target.length + 1 }, (_, i) => i);
  for (const character of a) {
    const next = [row[0] + 1];
    for (const [i, other] of target.entries()) {
      next.push(Math.min(next[i] + 1, row[i + 1] + 1, row[i] + (character === other ? 0 : 1)));
    }
    row = next;
  }
  return row[target.length] > threshold ? -1 : row[target.length];
}

/** For A to Z. 0 separates equal codes and 7 does not; neither is written. */
const SOUNDEX_CODES = '01230127022455012623017202';

export function soundex(text: string): string {
  if (!/^[a-z]/i.test(text)) return text;
  const codes = Array.from(text, (c) => (/[a-z]/i.test(c) ? SOUNDEX_CODES[parseInt(c, 36) - 10] : '0'));
  const heard = codes[0] + codes.slice(1).join('').replaceAll('7', '');
  const digits = heard
    .replace(/(.)\1+/g, '$1')
    .slice(1)
    .replaceAll('0', '');
  return (text[0].toUpperCase() + digits).padEnd(4, '0').slice(0, 4);
}

/** The position of the nth match from `start`. A negative start counts from the end, and searches backwards. */
export function instr(text: string, sought: string, start: number, occurrence = 1): number {
  if (occurrence < 1)
    throw new RowError('INVALID_PARAMETER_VALUE', `instr counts occurrences from 1, but got ${occurrence}.`);
  if (start === 0) return 0;
  const [characters, wanted] = [[...text], [...sought]];
  if (wanted.length === 0) return 1;
  let left = occurrence;
  for (
    let at = start > 0 ? start - 1 : characters.length + start;
    at >= 0 && at < characters.length;
    at += Math.sign(start)
  )
    if (wanted.every((character, i) => characters[at + i] === character) && --left === 0) return at + 1;
  return 0;
}

/** A null replacement leaves its characters as they are. */
export function mask(text: string, [upper, lower, digit, other]: readonly (string | null)[]): string {
  const replacement = (unit: string): string | null =>
    /\p{Lu}/u.test(unit) ? upper : /\p{Ll}/u.test(unit) ? lower : /\p{Nd}/u.test(unit) ? digit : other;
  return Array.from(text, (character) => replacement(character) ?? character).join('');
}

export function luhnCheck(text: string): boolean {
  const sum = [...text].reverse().reduce((total, digit, i) => {
    const value = Number(digit) * (1 + (i % 2));
    return total + (value > 9 ? value - 9 : value);
  }, 0);
  return /^\d+$/.test(text) && sum % 10 === 0;
}

export function jaroWinkler(first: string, second: string): number {
  if (first === second) return 1;
  const [a, b] = [[...first], [...second]].sort((x, y) => x.length - y.length);
  const reach = Math.max(Math.floor(b.length / 2) - 1, 0);
  const taken = b.map(() => false);
  const matched = a.filter((character, i) => {
    for (let j = Math.max(i - reach, 0); j <= Math.min(i + reach, b.length - 1); j++)
      if (!taken[j] && b[j] === character) return (taken[j] = true);
    return false;
  });
  const count = matched.length;
  if (count === 0) return 0;
  const misplaced = b.filter((_, j) => taken[j]).filter((character, i) => character !== matched[i]).length;
  const jaro = (count / a.length + count / b.length + (count - misplaced / 2) / count) / 3;
  let prefix = 0;
  while (prefix < Math.min(4, a.length) && a[prefix] === b[prefix]) prefix++;
  return jaro + 0.1 * prefix * (1 - jaro);
}

/** The words of each sentence. As in Spark, a hyphen joins two words, and an amount such as $5 is left out. */
export function sentences(text: string): string[][] {
  const words =
    /(?:[$#](?=\p{N}))?[\p{L}\p{N}][\p{L}\p{M}\p{N}]*(?:(?:(?<=\p{L})[-_'.](?=\p{L})|(?<=\p{N})[.,'](?=\p{N}))[\p{L}\p{M}\p{N}]+)*(?:(?<=\p{N})%)?/gu;
  const segments = new Intl.Segmenter('en', { granularity: 'sentence' }).segment(
    text.replace(/[\r\n]/g, ' '),
  );
  return Array.from(segments, ({ segment }) =>
    (segment.match(words) ?? []).filter((word) => !/^[$#]/.test(word)),
  );
}
