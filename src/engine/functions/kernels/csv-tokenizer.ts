// CSV as Spark cuts it into fields. It is not RFC 4180: the escape is a backslash unless the user says otherwise, and
// a field with a stray quote keeps its quotes and ends at the next separator.

export interface CsvDialect {
  readonly separator: string;
  /** Each is one character, or empty for none. */
  readonly quote: string;
  readonly escape: string;
  readonly ignoreLeadingWhiteSpace?: boolean;
  readonly ignoreTrailingWhiteSpace?: boolean;
  /** Whether a line feed outside quotes ends the record. Otherwise the text is one record. */
  readonly multiLine?: boolean;
}

export interface CsvRecord {
  readonly text: string;
  /** Null where there is nothing between two separators. */
  readonly fields: readonly (string | null)[];
}

export class CsvTokenizer {
  #text = '';
  #at = 0;

  constructor(readonly dialect: CsvDialect) {}

  /** Reads the record that begins at `start`. */
  record(text: string, start: number): CsvRecord {
    this.#text = text;
    this.#at = start;
    const fields: (string | null)[] = [];
    for (; ; this.#at += this.dialect.separator.length) {
      if (this.dialect.ignoreLeadingWhiteSpace) this.#skipSpace();
      fields.push(text[this.#at] === this.dialect.quote ? this.#quoted() : this.#plain() || null);
      if (this.#endsRecord()) return { text: text.slice(start, this.#at), fields };
    }
  }

  #endsRecord(): boolean {
    return (
      this.#at >= this.#text.length || (this.dialect.multiLine === true && this.#text[this.#at] === '\n')
    );
  }

  #endsField(): boolean {
    return (
      this.#endsRecord() ||
      (this.#text[this.#at] === this.dialect.separator[0] &&
        this.#text.startsWith(this.dialect.separator, this.#at))
    );
  }

  #skipSpace(): void {
    while (this.#text[this.#at] <= ' ' && !this.#endsField()) this.#at++;
  }

  #plain(): string {
    const start = this.#at;
    while (!this.#endsField()) this.#at++;
    let end = this.#at;
    if (this.dialect.ignoreTrailingWhiteSpace) while (end > start && this.#text[end - 1] <= ' ') end--;
    return this.#text.slice(start, end);
  }

  #quoted(): string {
    const [text, quote, escape] = [this.#text, this.dialect.quote, this.dialect.escape];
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
    return this.dialect.quote + value + this.dialect.quote + this.#plain();
  }
}
