// CSV as Spark cuts it into fields. It is not RFC 4180: the escape is a backslash unless the user says otherwise, and
// a field with a stray quote keeps its quotes and ends at the next separator.
import type { Options, Split } from './contract';
import { character, flag, invalidOption } from './options';
import { isBlank, linesOf } from './split-text';

const ESCAPES: Readonly<Record<string, string>> = { t: '\t', r: '\r', b: '\b', f: '\f', u0000: '\0' };

export interface CsvRecord {
  readonly text: string;
  /** Null where there is nothing between two separators. */
  readonly fields: readonly (string | null)[];
}

export class CsvTokenizer {
  readonly #separator: string;
  readonly #quote: string;
  readonly #escape: string;
  readonly #comment: string;
  readonly #trimsStart: boolean;
  readonly #trimsEnd: boolean;
  readonly #multiLine: boolean;
  #text = '';
  #at = 0;

  constructor(private readonly options: Options) {
    this.#separator = (options.sep ?? ',').replace(
      /\\(u0000|[trbf"'\\])/g,
      (_, escaped: string) => ESCAPES[escaped] ?? escaped,
    );
    if (this.#separator === '') throw invalidOption('sep', '', 'at least one character');
    if (/\\[ux]?\d/.test(this.#separator))
      throw invalidOption('sep', this.#separator, 'the character itself, not its code');
    this.#quote = character(options, 'quote', '"');
    this.#escape = character(options, 'escape', '\\');
    this.#comment = character(options, 'comment', '');
    this.#trimsStart = flag(options, 'ignoreLeadingWhiteSpace');
    this.#trimsEnd = flag(options, 'ignoreTrailingWhiteSpace');
    this.#multiLine = flag(options, 'multiLine');
  }

  async *records(split: Split): AsyncIterable<CsvRecord[]> {
    if (this.#multiLine) return yield* this.#multiLineRecords(split);
    for await (const lines of linesOf(split, this.options)) {
      yield lines
        .filter((line) => !isBlank(line) && line[0] !== this.#comment)
        .map((line) => this.#record(line, 0));
    }
  }

  async *#multiLineRecords(split: Split): AsyncIterable<CsvRecord[]> {
    let rest = '';
    for await (const lines of linesOf(split, this.options, 'as the first')) {
      if (lines.length === 0) continue;
      const text = `${rest}${lines.join('\n')}\n`;
      const records: CsvRecord[] = [];
      let start = 0;
      for (; start < text.length; start = this.#at + 1) {
        if (text[start] === '\n' || text[start] === this.#comment) {
          this.#at = text.indexOf('\n', start);
          continue;
        }
        const record = this.#record(text, start);
        // Its quote may be closed in the lines to come.
        if (this.#at >= text.length) break;
        records.push(record);
      }
      rest = text.slice(start);
      yield records;
    }
    if (rest !== '') yield [this.#record(rest.slice(0, -1), 0)];
  }

  #record(text: string, start: number): CsvRecord {
    this.#text = text;
    this.#at = start;
    const fields: (string | null)[] = [];
    for (; ; this.#at += this.#separator.length) {
      if (this.#trimsStart) this.#skipSpace();
      fields.push(text[this.#at] === this.#quote ? this.#quoted() : this.#plain() || null);
      if (this.#endsRecord()) return { text: text.slice(start, this.#at), fields };
    }
  }

  #endsRecord(): boolean {
    return this.#at >= this.#text.length || (this.#multiLine && this.#text[this.#at] === '\n');
  }

  #endsField(): boolean {
    return (
      this.#endsRecord() ||
      (this.#text[this.#at] === this.#separator[0] && this.#text.startsWith(this.#separator, this.#at))
    );
  }

  #skipSpace(): void {
    while (this.#text[this.#at] <= ' ' && !this.#endsField()) this.#at++;
  }

  #plain(): string {
    const start = this.#at;
    while (!this.#endsField()) this.#at++;
    let end = this.#at;
    if (this.#trimsEnd) while (end > start && this.#text[end - 1] <= ' ') end--;
    return this.#text.slice(start, end);
  }

  #quoted(): string {
    const [text, quote, escape] = [this.#text, this.#quote, this.#escape];
    if (++this.#at === text.length) return quote;
    let value = '';
    for (;;) {
      const start = this.#at;
      while (this.#at < text.length && text[this.#at] !== quote && text[this.#at] !== escape) this.#at++;
      value += text.slice(start, this.#at);
      if (this.#at === text.length) return value;
      const mark = text[this.#at++];
      const next = text.charAt(this.#at);
      if (mark === escape && (next === quote || next === escape)) value += text[this.#at++];
      else if (mark !== quote) value += next && mark;
      else if (next === quote) value += quote;
      else return this.#afterQuote(value);
    }
  }

  #afterQuote(value: string): string {
    const closed = this.#at;
    this.#skipSpace();
    if (this.#endsField()) return value;
    this.#at = closed;
    return this.#quote + value + this.#quote + this.#plain();
  }
}
