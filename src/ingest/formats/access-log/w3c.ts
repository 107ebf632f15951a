// The W3C extended log format of IIS and CloudFront. A `#Fields:` line names the fields of the lines below it.
import { phrase, type Reason } from '../../../engine';
import type { SourceFile } from '../../contract/source-file';
import { CR, LF } from '../../text/ascii';
import { joinBytes, startsWith } from '../streams/bytes';
import { utf8Chunks, type TextRange } from '../streams/lines';
import { FieldNames, type Fields } from './field-names';
import { wordsOf } from './words';

const DIRECTIVE = '#Fields:';
const HASH = 0x23;
const MAX_DIRECTIVE_BYTES = 64 << 10;
const decoder = new TextDecoder();

/** The names in a `#Fields:` line, or nothing for any other. */
export function fieldsDirective(line: string): string[] | undefined {
  const text = line.trim();
  return text.startsWith(DIRECTIVE) ? text.slice(DIRECTIVE.length).trim().split(/\s+/) : undefined;
}

/** Firewalls and mail servers write this format too. */
export function namesRequests(names: readonly string[]): boolean {
  return names.some((name) => /^cs-uri(?:-stem)?$/i.test(name));
}

/** The `#Fields:` lines of a range, in order. A piece cannot be read without the last one before it. */
export async function directivesIn(file: SourceFile, range: TextRange): Promise<string[][]> {
  const found: string[][] = [];
  let unfinished: Uint8Array = new Uint8Array();
  for await (const chunk of utf8Chunks(file, range)) {
    const bytes = unfinished.length > 0 ? joinBytes([unfinished, chunk]) : chunk;
    const whole = Math.max(bytes.lastIndexOf(LF), bytes.lastIndexOf(CR)) + 1;
    for (let at = bytes.indexOf(HASH); at >= 0 && at < whole; at = bytes.indexOf(HASH, at + 1)) {
      // A byte-order mark ends in BF, and stays in files that were joined.
      if (at > 0 && ![LF, CR, 0xbf].includes(bytes[at - 1])) continue;
      if (!startsWith(bytes.subarray(at), DIRECTIVE)) continue;
      let end = at;
      while (bytes[end] !== LF && bytes[end] !== CR) end++;
      found.push(fieldsDirective(decoder.decode(bytes.subarray(at, end))) ?? []);
    }
    unfinished = bytes.subarray(whole, whole + MAX_DIRECTIVE_BYTES);
  }
  return found;
}

export class W3cParser {
  #columns: readonly string[] = [];

  constructor(names: readonly string[]) {
    this.#use(names);
  }

  /** The line's fields, or why it has none. Nothing for a directive. */
  parse(line: string): Fields | Reason | undefined {
    if (line.trimStart().startsWith('#')) {
      const names = fieldsDirective(line);
      if (names) this.#use(names);
      return undefined;
    }
    const tabbed = line.includes('\t');
    const values = tabbed ? line.split('\t') : spacedValues(line, this.#columns.length);
    if (values.length !== this.#columns.length)
      return phrase('it has {values} fields, not the {columns} that #Fields names', {
        values: values.length,
        columns: this.#columns.length,
      });
    const fields: Fields = new Map(this.#columns.map((column, i) => [column, values[i]]));
    const [date, time, agent] = ['date', 'time', 'user_agent'].map((name) => fields.get(name));
    if (!date || !time) return phrase('its #Fields line names no date and time');
    fields.delete('date');
    // The format prescribes UTC.
    fields.set('time', `${date} ${time}Z`);
    // For a space, CloudFront writes %20 (once %2520) and IIS a plus.
    if (agent && !agent.includes(' '))
      fields.set('user_agent', agent.replace(tabbed ? /%(?:25)?20/g : /\+/g, ' '));
    return fields;
  }

  #use(names: readonly string[]): void {
    const known = new FieldNames(names);
    this.#columns = names.map((name) => known.columnOf(name));
  }
}

/** IIS never quotes a value, and leaves a quote within one as it is. Other servers quote those with spaces. */
function spacedValues(line: string, expected: number): string[] {
  const plain = line.trim().split(' ');
  if (plain.length === expected && !line.includes(' "')) return plain;
  const words = wordsOf(line, 0, expected + 1).map(({ key, text }) => (key ? `${key}=${text}` : text));
  return words.length === expected ? words : plain;
}
