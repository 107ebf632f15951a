// How an input's value gets into a cell: always as a literal, so that it cannot become code.
import { suggestion, ShufflebookError, reason, type Reason } from '../../engine';
import { languageIn } from '../../compare/source';
import type { KnobValue } from './knob';
import { codeOf, spansOf } from './sql-text';

export type Variables = ReadonlyMap<string, KnobValue>;

const MARKER = /\$\{(\w+)\}/g;
const IN_SETTING = /(?:^|;)\s*SET\s+[\w.]+\s*=[^;]*$/i;
const HEADING = /^--- +(\w+)([^:\n]*)/;
const SETTINGS_AND_COMMENTS = /^(?:[ \t]*(?:SET\s+[\w.]+\s*=.*|--.*|\/\/.*|#.*)?\n)*/i;

function sqlLiteral(value: KnobValue): string {
  if (typeof value !== 'string') return String(value);
  // A character that could end a string, a statement, a line or a hint is written as a Unicode escape.
  const escape = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return `'${value.replace(/['"`\\;$*\p{Cc}\u2028\u2029]/gu, escape)}'`;
}

/** SET takes raw text up to the statement's end, and knows no quotes, so only plain values can go there. */
export function isSettingText(value: KnobValue): boolean {
  return /^(?!.*--)[\w.:+/, -]*$/.test(String(value));
}

/** Replaces each `${name}`. Lines keep their numbers, and columns too unless the value is longer. */
export function bindSql(sql: string, variables: Variables, literal = sqlLiteral, firstLine = 1): string {
  const bound = spansOf(sql).map(({ kind, start, text }) =>
    text.replace(MARKER, (marker, name: string, offset: number) => {
      const at = start + offset;
      const fail = (cause: Reason): ShufflebookError => errorAfter(sql.slice(0, at), firstLine, cause);
      const value = variables.get(name);
      if (kind === 'string' && value !== undefined) {
        throw fail(
          reason('QUOTED_VARIABLE', '{marker} is a whole value, so write it outside the quotes.', { marker }),
        );
      }
      if (kind !== 'code') return marker;
      if (value === undefined) throw fail(unknown(name, variables));
      // Two minus signs would start a comment.
      const gap = sql[at - 1] === '-' ? ' ' : '';
      if (IN_SETTING.test(codeOf(sql.slice(0, at)))) {
        if (isSettingText(value)) return gap + String(value);
        throw fail(
          reason('INVALID_CONF_VALUE', "'{value}' cannot be a setting's value.", { value: String(value) }),
        );
      }
      const written = gap + literal(value);
      return /[\w.]/.test(sql[at + marker.length] ?? '') ? written : written.padEnd(marker.length);
    }),
  );
  return bound.join('');
}

/** The variables that a program names. */
export function variablesIn(code: string, variables: Variables): Record<string, KnobValue> {
  const words = new Set(code.match(/\w+/g));
  return Object.fromEntries([...variables].filter(([name]) => words.has(name)));
}

/** Each section of a comparison gets the variables in its own language's syntax. */
export function bindCompare(source: string, variables: Variables): string {
  const shared = languageIn(/^--- +shared\b(.*)/m.exec(source)?.[1].split(/\s+/) ?? []);
  let line = 1;
  const sections = source.split(/^(?=--- +\w)/m).map((section) => {
    const first = line;
    line += section.split('\n').length - 1;
    const [, kind, attributes] = HEADING.exec(section) ?? [];
    if (!kind) return section;
    const words = attributes.split(/\s+/);
    const headingEnd = section.indexOf('\n') + 1 || section.length;
    const heading = bindHeading(section.slice(0, headingEnd), variables, first);
    const body = section.slice(headingEnd);
    const settings = SETTINGS_AND_COMMENTS.exec(body)?.[0] ?? '';
    const code = body.slice(settings.length);
    const codeLine = first + settings.split('\n').length;
    const bindSetting = (text: string, i: number): string =>
      /^\s*(\/\/|#)/.test(text) ? text : bindSql(text, variables, sqlLiteral, first + 1 + i);
    const head = heading + settings.split('\n').map(bindSetting).join('\n');
    if (attributes.includes('module=')) return head + bindSql(code, variables, JSON.stringify, codeLine);
    const language = languageIn(words) ?? (kind === 'variant' ? shared : undefined) ?? 'sql';
    if (language === 'sql' || /^\s*SET\s+[\w.]+\s*=/i.test(code))
      return head + bindSql(code, variables, sqlLiteral, codeLine);
    // Python has no way to put a statement before another on its line, so its variables go in the heading.
    const inputs = encodeURIComponent(JSON.stringify(variablesIn(code, variables)));
    if (language === 'python') return head.replace(/^[^:\n]*/, (start) => `${start} inputs=${inputs}`) + code;
    const used = Object.entries(variablesIn(code, variables));
    return head + used.map(([name, value]) => `var ${name} = ${JSON.stringify(value)}; `).join('') + code;
  });
  return sections.join('');
}

function bindHeading(heading: string, variables: Variables, line: number): string {
  return heading.replace(MARKER, (marker, name: string, at: number) => {
    const value = variables.get(name);
    if (value !== undefined && /^[\w.+-]+$/.test(String(value))) return String(value);
    const cause =
      value === undefined
        ? unknown(name, variables)
        : reason('INVALID_HEADING_VALUE', 'In a heading, {marker} must be one word.', { marker });
    throw errorAfter(heading.slice(0, at), line, cause);
  });
}

function unknown(name: string, variables: Variables): Reason {
  return reason('UNKNOWN_VARIABLE', 'No input above this cell sets `{name}`.{suggestion}', {
    name,
    suggestion: suggestion(name, [...variables.keys()]),
  });
}

function errorAfter(before: string, firstLine: number, cause: Reason): ShufflebookError {
  const lines = before.split('\n');
  const position = { line: firstLine + lines.length - 1, column: lines[lines.length - 1].length + 1 };
  return new ShufflebookError('analysis', cause, position);
}
