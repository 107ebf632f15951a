// Which access log, if any, some lines are from.
import { phrase } from '../../../engine';
import type { RecordText } from '../streams/lines';
import { KNOWN_FORMATS } from './known-formats';
import { NOTATIONS, requestKeys, type Notation } from './labelled';
import { lineReader, type Syntax } from './line-reader';
import { BadLogFormat } from './log-format';
import { messagesIn } from './prefixes';
import { normalise } from './request';
import { fieldsDirective, namesRequests } from './w3c';
import { unwrapped, wrapperKey } from './wrappers';

export interface Detected {
  /** Such as "HAProxy". */
  readonly name: string;
  readonly syntax: Syntax;
}

const DIRECTIVES_WITHIN = 20;
/** It is enough that most of these fit, or most of the whole sample: a server's output has other messages too. */
const OPENING_LINES = 20;

/** Looks for a quoted request, a path or a URL after a key, or W3C's directive. It spares other files the search. */
export function mayBeAccessLog(opening: string): boolean {
  return /"(?:[A-Z][A-Z_-]+ \S|-"|\\*\/|https?:)|(?:path|ur[il]|req|request)[=:](?:[A-Z]+ )?(?:\/|https?:)|^#Fields:/m.test(
    opening,
  );
}

export function detectSyntax(lines: readonly RecordText[]): Detected | undefined {
  const texts = lines.map(({ text }) => text);
  const names = texts.slice(0, DIRECTIVES_WITHIN).map(fieldsDirective).find(Boolean);
  if (names) return namesRequests(names) ? { name: 'W3C', syntax: { kind: 'w3c', names } } : undefined;
  const wrapper = wrapperKey(texts);
  const candidates = [...labelledCandidates(texts), ...textCandidates(texts, wrapper)];
  const counts = candidates.map(({ syntax }) => fitting(syntax, texts));
  const most = Math.max(...counts);
  const best = candidates[counts.indexOf(most)];
  const opening = texts.slice(0, OPENING_LINES);
  const isLog = 2 * most >= texts.length || 2 * fitting(best.syntax, opening) >= opening.length;
  return most > 0 && isLog ? best : undefined;
}

function labelledCandidates(texts: readonly string[], wrapper?: string): Detected[] {
  const messages = texts.map((text) => messagesIn(wrapper ? unwrapped(text, wrapper) : text)[0]);
  return (Object.keys(NOTATIONS) as Notation[]).flatMap((kind) => {
    const keys = requestKeys(kind, messages);
    return keys ? [{ name: NOTATIONS[kind], syntax: { kind, keys, wrapper } }] : [];
  });
}

/** Of those that fit equally, the first names the most fields. */
function textCandidates(texts: readonly string[], wrapper: string | undefined): Detected[] {
  return [
    ...(wrapper ? labelledCandidates(texts, wrapper) : []),
    ...KNOWN_FORMATS.map(({ name, formats, later }): Detected => ({
      name,
      syntax: { kind: 'format', formats, later: later.split(' ').filter(Boolean), wrapper },
    })),
    { name: 'Common or combined', syntax: { kind: 'common', wrapper } },
  ];
}

function fitting(syntax: Syntax, texts: readonly string[]): number {
  const read = lineReader(syntax);
  return texts.filter((text) => {
    const entry = read(text);
    return entry && 'fields' in entry && (!('keys' in syntax) || normalise(entry.fields) === undefined);
  }).length;
}

/** Throws a `BadLogFormat` unless the format can be read, and most of the lines fit it. */
export function syntaxOfFormat(format: string, lines: readonly RecordText[]): Detected {
  const texts = lines.map(({ text }) => text);
  const own: Syntax = { kind: 'format', formats: [format] };
  const syntax = [own, { ...own, wrapper: wrapperKey(texts) }].find(
    (each) => 2 * fitting(each, texts) >= texts.length,
  );
  if (syntax) return { name: 'Your format', syntax };
  const read = lineReader(own);
  const [misfit] = lines.flatMap(({ line, text }) => {
    const cause = read(text);
    return cause && 'code' in cause ? [phrase('Line {line}: {cause}', { line, cause })] : [];
  });
  throw new BadLogFormat(phrase('does not fit most of its lines. {misfit}', { misfit }));
}
