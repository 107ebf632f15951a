// The quoting that text logs share.
const BACKSLASH = 0x5c;

export interface Word {
  readonly text: string;
  readonly quoted: boolean;
  /** Of `key=value`. */
  readonly key?: string;
  /** Set if its quote is never closed. */
  readonly open?: true;
}

const KEY = /[a-z][\w.-]{0,40}=(?!=)/iy;
const BARE = /[^ \t]*/y;

/** As `indexOf`, but passes over a quote that a backslash escapes. */
export function indexOfUnescaped(line: string, text: string, from: number): number {
  for (let at = line.indexOf(text, from); ; at = line.indexOf(text, at + 1)) {
    if (at < 0 || text[0] !== '"') return at;
    let before = at;
    while (before > from && line.charCodeAt(before - 1) === BACKSLASH) before--;
    if ((at - before) % 2 === 0) return at;
  }
}

export function unescaped(text: string): string {
  return text.includes('\\') ? text.replace(/\\(["\\])/g, '$1') : text;
}

/** Where a value without quotes ends: at a space, unless that is within a list such as `a, b` or nginx's `a : b`. */
export function endOfList(line: string, from: number): number {
  for (let at = from; ;) {
    BARE.lastIndex = at;
    BARE.test(line);
    const end = BARE.lastIndex;
    if (end > at && line[end - 1] === ',' && end + 1 < line.length) at = end + 1;
    else if (end > at && line.startsWith(' : ', end)) at = end + 3;
    else return end;
  }
}

/** Up to `limit` values that spaces part. Each may be in quotes, and may follow a key. */
export function wordsOf(line: string, from: number, limit = 100): Word[] {
  const words: Word[] = [];
  for (let at = from; at < line.length && words.length < limit;) {
    if (line[at] === ' ' || line[at] === '\t') {
      at++;
      continue;
    }
    KEY.lastIndex = at;
    const key = KEY.test(line) ? line.slice(at, KEY.lastIndex - 1) : undefined;
    if (key) at += key.length + 1;
    const quoted = line[at] === '"';
    const end = quoted ? indexOfUnescaped(line, '"', at + 1) : endOfList(line, at);
    if (end < 0) return [...words, { text: line.slice(at + 1), quoted, key, open: true }];
    words.push({ text: quoted ? unescaped(line.slice(at + 1, end)) : line.slice(at, end), quoted, key });
    at = end + 1;
  }
  return words;
}
