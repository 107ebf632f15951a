// The parts of a notebook file that differ by language: its blocks of prose, and the labels in its cells.
// The build runs this too, so it imports nothing of the engine.
import { Lexer } from 'marked';

/**
 * Gives a phrase's replacement, or the phrase itself. `place` is the id of a label's cell.
 * For prose it is "after" and the id of the cell above.
 */
export type Rephrase = (phrase: string, place: string) => string;

const AFTER = 'after ';
const FRONT_MATTER = /^---\n(?:.*\n)*?---\n/;
const STRING = /"(?:[^"\\]|\\.)*"/g;
const TEXT_FIELD = new RegExp(`(?<="(?:label|group|title|ask|why)": ?)${STRING.source}`, 'g');
const OPTIONS = new RegExp(`(?<="options": ?\\[)(?:\\s*${STRING.source},?)+`);
const SECTION_NAME = /^(--- +(?:variant|goal)\b[^:\n]*: *)(\S(?:.*\S)?)/gm;
const FIGURES_SECTION = /^--- +figures\b.*(?:\n(?!--- ).*)*/m;
const COLUMN_NAME = /(?<=\bAS `)[^`\n]+/g;
const REPORTED_NAME = /(?<=\bfigure\(['"])[^'"\n]+/g;

/** The file with each phrase replaced, and with every other character as it was. */
export function rephrase(file: string, replace: Rephrase): string {
  let result = FRONT_MATTER.exec(file)?.[0] ?? '';
  let done = result.length;
  let above = '';
  for (const token of Lexer.lex(file.slice(done))) {
    const block = token.raw.trim();
    const start = file.indexOf(block, done);
    if (start < 0) continue;
    result += file.slice(done, start);
    done = start + block.length;
    if (token.type === 'code') {
      const [, kind, id] = /^(\w+).*\scell=(\S+)/.exec(String(token.lang)) ?? [];
      result += rephraseLabels(kind, block, (label) => replace(label, id));
      above = id ?? above;
    } else {
      const hasWords = /\p{L}/u.test(block.replace(/<[^>]*>/g, ''));
      result += hasWords ? replace(block, AFTER + above) : block;
    }
  }
  return result + file.slice(done);
}

/** Each place's phrases, in order. */
export function phrasesOf(file: string): Map<string, string[]> {
  const places = new Map<string, string[]>();
  rephrase(file, (phrase, place) => {
    places.set(place, [...(places.get(place) ?? []), phrase]);
    return phrase;
  });
  return places;
}

/**
 * If two files differ only in their phrases: a function that gives an edited copy of the first the phrases of the
 * second, wherever it still has those of the first.
 */
export function rewording(from: string, to: string): ((edited: string) => string) | undefined {
  const withoutPhrases = (file: string): string => rephrase(file, () => '');
  if (withoutPhrases(from) !== withoutPhrases(to)) return undefined;
  // Prose may have been moved, or given another cell above it.
  const keyOf = (phrase: string, place: string): string => `${isProse(place) ? '' : place}\n${phrase}`;
  const wanted = phrasesOf(to);
  const counterparts = new Map(
    [...phrasesOf(from)].flatMap(([place, phrases]) =>
      phrases.map((phrase, i) => [keyOf(phrase, place), wanted.get(place)?.[i]] as const),
    ),
  );
  return (edited) => {
    const present = phrasesOf(edited);
    return rephrase(edited, (phrase, place) => {
      const counterpart = counterparts.get(keyOf(phrase, place)) ?? phrase;
      // Two variants must not end up with one name.
      return !isProse(place) && present.get(place)?.includes(counterpart) ? phrase : counterpart;
    });
  };
}

function isProse(place: string): boolean {
  return place.startsWith(AFTER);
}

function rephraseLabels(kind: string | undefined, cell: string, replace: (label: string) => string): string {
  const inJson = (literal: string): string => JSON.stringify(replace(JSON.parse(literal) as string));
  switch (kind) {
    // An input's options are values that code reads.
    case 'input':
    case 'chart':
      return cell.replace(TEXT_FIELD, inJson);
    case 'question':
      return cell.replace(TEXT_FIELD, inJson).replace(OPTIONS, (list) => list.replace(STRING, inJson));
    case 'compare':
      return cell
        .replace(SECTION_NAME, (_, start: string, name: string) => start + replace(name))
        .replace(REPORTED_NAME, replace)
        .replace(FIGURES_SECTION, (section) => section.replace(COLUMN_NAME, replace));
    default:
      return cell;
  }
}
