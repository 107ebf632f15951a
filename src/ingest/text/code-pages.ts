// Text without a byte-order mark does not say how it is encoded, but its bytes above 127 show it.
import { charsetOf, type Charset } from './charsets';
import { SPACE } from './ascii';

export interface EncodingGuess {
  readonly encoding: Charset;
  /** False if the bytes do not clearly show it, as a word or two seldom do. */
  readonly sure: boolean;
}

const SURE_SHARE = 0.8;
const RUNS_EXAMINED = 5000;
const WORD_BYTES_EXAMINED = 32 << 10;
const MULTI_BYTE = ['shift_jis', 'euc-jp', 'euc-kr', 'big5', 'gb18030'];
/** The confidence, out of 100, that chardet must have in an encoding, and by what factor it must lead the next. */
const MULTI_BYTE_BAR = { confidence: 60, lead: 1.15 };
const SINGLE_BYTE_BAR = { confidence: 25, lead: 1.7 };
const MIN_DISTINCT_WORDS = 4;
const ESCAPE = 0x1b;
const strictDecoder = new TextDecoder('utf-8', { fatal: true });

export function isUtf8(bytes: Uint8Array): boolean {
  try {
    strictDecoder.decode(bytes.subarray(asciiPrefix(bytes)));
    return true;
  } catch {
    return false;
  }
}

/** The length of a prefix that is all ASCII. Finding it costs a tenth of decoding it. */
function asciiPrefix({ buffer, byteOffset, length }: Uint8Array): number {
  if (length < 64 || byteOffset % 4 !== 0) return 0;
  const words = new Int32Array(buffer, byteOffset, length >>> 2);
  let at = 0;
  while (
    at + 4 <= words.length &&
    ((words[at] | words[at + 1] | words[at + 2] | words[at + 3]) & 0x80808080) === 0
  )
    at += 4;
  return 4 * at;
}

/** Nothing for plain ASCII. A run that touches the end is passed over unless `whole`, since it may be cut. */
export async function guessEncoding(bytes: Uint8Array, whole: boolean): Promise<EncodingGuess | undefined> {
  const usual = usualEncoding(bytes, whole);
  if (!usual) return shiftsToKanji(bytes) ? { encoding: 'iso-2022-jp', sure: true } : undefined;
  if (usual.encoding === 'utf-8') return usual;
  // The ASCII that fills a table would drown the statistics of its few other words.
  const words = nonAsciiWords(bytes, whole);
  const text = Uint8Array.from(words.flatMap((word) => [SPACE, ...word, SPACE]));
  const { analyse } = await import('chardet');
  const [best, ...others] = analyse(text).flatMap(({ name, confidence }) => {
    const encoding = charsetOf(name);
    return encoding && !encoding.startsWith('utf') && decodes(text, encoding)
      ? [{ encoding, confidence }]
      : [];
  });
  const isWide = best && MULTI_BYTE.includes(best.encoding);
  const { confidence, lead } = isWide ? MULTI_BYTE_BAR : SINGLE_BYTE_BAR;
  const leads = best?.confidence >= Math.max(confidence, lead * (others[0]?.confidence ?? 0));
  const isChinese = usual.sure && usual.encoding === 'gb18030' && decodes(text, 'gb18030');
  if (leads && (isWide || (!isChinese && new Set(words.map(String)).size >= MIN_DISTINCT_WORDS)))
    return { encoding: withWindowsLetters(best.encoding, text), sure: true };
  // In Western text accents are the few among a word's letters.
  const accented = text.filter((byte) => byte >= 0x80).length;
  const dense = accented > text.filter(isLetter).length && words.some((word) => word.length > 3);
  return usual.encoding === 'windows-1252' && dense ? { ...usual, sure: false } : usual;
}

/** ISO-2022-JP has only ASCII bytes, and announces its other characters with `ESC $ B`. */
function shiftsToKanji(bytes: Uint8Array): boolean {
  const at = bytes.indexOf(ESCAPE);
  return at >= 0 && bytes[at + 1] === 0x24 && bytes[at + 2] === 0x42;
}

/** Greek has one letter, Ά, in another place in Windows than in ISO 8859, where it is a quotation mark. */
function withWindowsLetters(encoding: Charset, text: Uint8Array): Charset {
  const startsWord = (byte: number, i: number): boolean => byte === 0xa2 && text[i - 1] === SPACE;
  return encoding === 'iso-8859-7' && text.some(startsWord) ? 'windows-1253' : encoding;
}

function decodes(bytes: Uint8Array, encoding: Charset): boolean {
  return !new TextDecoder(encoding).decode(bytes, { stream: true }).includes('\ufffd');
}

/** Digits, spaces and most punctuation end a word. No second byte of a character is among them. */
function nonAsciiWords(bytes: Uint8Array, whole: boolean): Uint8Array[] {
  const words: Uint8Array[] = [];
  for (let at = asciiPrefix(bytes), size = 0; at < bytes.length && size < WORD_BYTES_EXAMINED; at++) {
    if (bytes[at] < 0x80) continue;
    let start = at;
    while (isLetter(bytes[start - 1]) && at - start < 20) start--;
    while (bytes[at] >= 0x40) at++;
    if (at < bytes.length || whole)
      words.push(bytes.subarray(start, Math.min(at, start + WORD_BYTES_EXAMINED)));
    size += at - start;
  }
  return words;
}

/** Tells UTF-8, GBK and Windows-1252 apart by the shape of the runs of bytes above 127, even from one word. */
function usualEncoding(bytes: Uint8Array, whole: boolean): EncodingGuess | undefined {
  let [runs, utf8, chinese, western] = [0, 0, 0, 0];
  const leads: number[] = [];
  const accents: number[] = [];
  for (let at = asciiPrefix(bytes); at < bytes.length && runs < RUNS_EXAMINED; at++) {
    if (bytes[at] < 0x80) continue;
    const start = at;
    while (bytes[at] >= 0x80) at++;
    if (at === bytes.length && !whole) break;
    runs++;
    const length = at - start;
    // An accent is one byte within a word. A Chinese character is two, and seldom stands alone among letters.
    const inWord = isLetter(bytes[start - 1]) || isLetter(bytes[at]);
    if (isUtf8(bytes.subarray(start, at))) utf8++;
    else if (length === 1 || (length <= 3 && inWord)) {
      western++;
      accents.push(bytes[start]);
    } else if (length % 2 === 0 && bytes[start] >= 0xa1) {
      chinese++;
      for (let i = start; i < Math.min(at, start + 64); i += 2) leads.push(bytes[i]);
    }
  }
  if (runs === 0) return undefined;
  if (2 * utf8 >= runs) return { encoding: 'utf-8', sure: true };
  const clear = Math.max(chinese, western) >= SURE_SHARE * (runs - utf8);
  return chinese >= western
    ? { encoding: 'gb18030', sure: clear && looksChinese(leads) }
    : { encoding: 'windows-1252', sure: clear && looksWestern(accents) };
}

/** Common Chinese characters start with B0 to D7. Cyrillic lies mostly above that, and Korean stops at C8. */
function looksChinese(leads: readonly number[]): boolean {
  const rare = leads.filter((lead) => lead > 0xd7).length;
  const korean = new Set(leads).size >= 12 && leads.every((lead) => lead <= 0xc8);
  return rare <= 0.4 * leads.length && !korean;
}

/** Japanese kana start with 82 or 83, which are ‚ and ƒ in Windows-1252. */
function looksWestern(accents: readonly number[]): boolean {
  return accents.filter((byte) => byte >= 0x81 && byte <= 0x83).length <= 0.2 * accents.length;
}

function isLetter(byte: number | undefined): boolean {
  const lower = (byte ?? 0) | 0x20;
  return lower >= 0x61 && lower <= 0x7a;
}
