// From a line of any access log to its fields, under the names that all of them share.
import type { Reason } from '../../../engine';
import { parseCommon } from './common-format';
import { FieldNames, isMissing, unnamed, type Fields } from './field-names';
import { FormatParser } from './format-parser';
import { CAPTURED_HEADERS } from './known-formats';
import { parseLabelled, type Notation } from './labelled';
import { messagesIn, type Message } from './prefixes';
import { W3cParser } from './w3c';
import { unwrapped } from './wrappers';

/** How a log's lines are written, as plain data. */
export type Syntax = (
  | { readonly kind: 'common' }
  | { readonly kind: 'format'; readonly formats: readonly string[]; readonly later?: readonly string[] }
  | { readonly kind: Notation; readonly keys: readonly string[] }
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
    const messages: Message[] = syntax.kind === 'w3c' ? [{ text: own }] : messagesIn(own);
    for (const message of messages) {
      const fields = parse(message);
      if (fields === undefined) return undefined;
      if (fields instanceof Map)
        return { fields: tidied(fields, message.source), repeats: message.repeats ?? 1 };
      cause ??= fields;
    }
    return cause;
  };
}

function parserFor(syntax: Syntax): (message: Message) => Fields | Reason | undefined {
  if (syntax.kind === 'w3c') {
    const parser = new W3cParser(syntax.names);
    return ({ text }) => parser.parse(text);
  }
  if (syntax.kind === 'format') {
    const parsers = syntax.formats.map((format) => new FormatParser(format, syntax.later));
    return ({ text }) => {
      let result = parsers[0].parse(text);
      for (let i = 1; i < parsers.length && !(result instanceof Map); i++) result = parsers[i].parse(text);
      return result;
    };
  }
  const names = new FieldNames('keys' in syntax ? syntax.keys : []);
  return 'keys' in syntax
    ? (message) => parseLabelled(syntax.kind, message, names)
    : ({ text }) => parseCommon(text, names);
}

function tidied(fields: Fields, source: string | undefined): Fields {
  if (source && !isMissing(source)) fields.set('log_source', source);
  const captured = fields.get(CAPTURED_HEADERS)?.split('|', MAX_CAPTURES);
  captured?.forEach((value, i) => fields.set(unnamed(i + 1), value));
  fields.delete(CAPTURED_HEADERS);
  return fields;
}
