// Text without a byte-order mark does not say how it is encoded, but its bytes above 127 show it.
import type { Encoding } from '../contract/api';

export interface EncodingGuess {
  readonly encoding: Encoding;
  /** False if the bytes look like neither code page, as Cyrillic or Japanese text does. */
  readonly sure: boolean;
}

const SURE_SHARE = 0.8;
const RUNS_EXAMINED = 5000;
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
export function guessEncoding(bytes: Uint8Array, whole: boolean): EncodingGuess | undefined {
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
