// From a line of any access log to its fields, under the names that all of them share.
import type { Reason } from '../../../engine';
import { parseCommon } from './common-format';
import { FieldNames, isMissing, unnamed, type Fields } from './field-names';
import { FormatParser } from './format-parser';
import { parseJsonLine, unwrapped } from './json-log';
import { CAPTURED_HEADERS } from './known-formats';
import { messagesIn } from './prefixes';
import { W3cParser } from './w3c';

/** How a log's lines are written, as plain data. */
export type Syntax = (
  | { readonly kind: 'common' }
  | { readonly kind: 'format'; readonly formats: readonly string[]; readonly later?: readonly string[] }
  | { readonly kind: 'json'; readonly keys: readonly string[] }
  /** `names` are those in effect where the reading starts. */
  | { readonly kind: 'w3c'; readonly names: readonly string[] }
) & {
  /** The key under which a JSON object holds each line. */
  readonly wrapper?: string;
};

export interface Entry {
  readonly fields: Fields;
  /** How many requests the line stands for. */
  readonly repeats: number;
}

/** Gives a line's entry, or why it has none. Nothing for a directive. */
export type LineReader = (line: string) => Entry | Reason | undefined;

const MAX_CAPTURES = 50;

export function lineReader(syntax: Syntax): LineReader {
  const parse = parserFor(syntax);
  return (line) => {
    const own = syntax.wrapper ? unwrapped(line, syntax.wrapper) : line;
    let cause: Reason | undefined;
    for (const { text, source, repeats = 1 } of syntax.kind === 'w3c' ? [{ text: own }] : messagesIn(own)) {
      const fields = parse(text);
      if (fields === undefined) return undefined;
      if (fields instanceof Map) return { fields: tidied(fields, source), repeats };
      cause ??= fields;
    }
    return cause;
  };
}

function parserFor(syntax: Syntax): (text: string) => Fields | Reason | undefined {
  if (syntax.kind === 'w3c') {
    const parser = new W3cParser(syntax.names);
    return (text) => parser.parse(text);
  }
  if (syntax.kind === 'format') {
    const parsers = syntax.formats.map((format) => new FormatParser(format, syntax.later));
    return (text) => {
      let result = parsers[0].parse(text);
      for (let i = 1; i < parsers.length && !(result instanceof Map); i++) result = parsers[i].parse(text);
      return result;
    };
  }
  const names = new FieldNames(syntax.kind === 'json' ? syntax.keys : []);
  return syntax.kind === 'json' ? (text) => parseJsonLine(text, names) : (text) => parseCommon(text, names);
}

function tidied(fields: Fields, source: string | undefined): Fields {
  if (source && !isMissing(source)) fields.set('log_source', source);
  const captured = fields.get(CAPTURED_HEADERS)?.split('|', MAX_CAPTURES);
  captured?.forEach((value, i) => fields.set(unnamed(i + 1), value));
  fields.delete(CAPTURED_HEADERS);
  return fields;
}
