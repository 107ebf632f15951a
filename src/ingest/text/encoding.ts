// The one place that knows how text is saved. Everything after it sees UTF-8.
import type { Encoding } from '../contract/api';
import { reason } from '../../engine';
import { inputError } from '../contract/source-file';
import { CR, LF } from './ascii';

export type { Encoding };

const LINES_MEASURED = 500;
const UNPACK = 'Unpack it first.';
const SAVE_AS_CSV = 'Save it as CSV.';

/** What a file that we cannot read starts with, one character a byte. */
const REFUSED: readonly (readonly [start: string, cause: string])[] = [
  ['\x28\xb5\x2f\xfd', `it is compressed with zstd. ${UNPACK}`],
  ['BZh91AY', `it is compressed with bzip2. ${UNPACK}`],
  ['\xfd7zXZ', `it is compressed with xz. ${UNPACK}`],
  ['\xd0\xcf\x11\xe0', `it is an .xls or .doc file, or a workbook with a password. ${SAVE_AS_CSV}`],
  ['7z\xbc\xaf', `it is a 7z archive. ${UNPACK}`],
  ['Rar!\x1a', `it is a RAR archive. ${UNPACK}`],
  ['%PDF-', 'it is a PDF document, not delimited text.'],
  ['\xff\xfe\0\0', 'it is saved as UTF-32. Save it as UTF-8.'],
  ['\0\0\xfe\xff', 'it is saved as UTF-32. Save it as UTF-8.'],
];

const BYTE_ORDER_MARKS: readonly (readonly [start: string, encoding: Encoding])[] = [
  ['\xef\xbb\xbf', 'utf-8'],
  ['\xff\xfe', 'utf-16le'],
  ['\xfe\xff', 'utf-16be'],
];

/** The encoding of a file that begins with `head`, and where its text starts. Refuses what is not text. */
export function detectEncoding(name: string, head: Uint8Array): { encoding: Encoding; start: number } {
  const opening = String.fromCharCode(...head.subarray(0, 1024));
  const refused = REFUSED.find(([start]) => opening.startsWith(start));
  if (refused) throw inputError(name, reason('UNSUPPORTED_FILE_FORMAT', refused[1]));
  const mark = BYTE_ORDER_MARKS.find(([start]) => opening.startsWith(start));
  if (mark) return { encoding: mark[1], start: mark[0].length };
  if (!opening.includes('\0')) return { encoding: 'utf-8', start: 0 };

  // In UTF-16, the digits and separators that fill a table have a zero byte, always on the same side.
  const zeros = [0, 0];
  for (let i = 0; i < opening.length; i++) if (head[i] === 0) zeros[i % 2]++;
  if (Math.max(...zeros) > opening.length / 8 && Math.min(...zeros) < Math.max(...zeros) / 10) {
    return { encoding: zeros[1] > zeros[0] ? 'utf-16le' : 'utf-16be', start: 0 };
  }
  throw inputError(
    name,
    reason('BINARY_FILE', 'it holds NUL bytes, as a binary file does and delimited text does not.'),
  );
}

export function toUtf8(raw: Uint8Array, encoding: Encoding): Uint8Array {
  if (encoding === 'utf-8') return raw;
  // Unless it streams, Node reads Windows-1252 as Latin-1, which has no € or curly quotes.
  const decoder = new TextDecoder(encoding);
  const text = decoder.decode(raw, { stream: true }) + decoder.decode();
  const bytes = new TextEncoder().encode(text);
  if (encoding !== 'gb18030' || !text.includes('\ufffd')) return bytes;
  // What could not be decoded stays invalid, so that its line is set aside.
  for (let at = bytes.indexOf(0xef); at >= 0; at = bytes.indexOf(0xef, at + 1)) {
    if (bytes[at + 1] === 0xbf && bytes[at + 2] === 0xbd) bytes[at] = 0xff;
  }
  return bytes;
}

export const ENCODING_NAMES: Readonly<Record<Encoding, string>> = {
  'utf-8': 'UTF-8',
  'utf-16le': 'UTF-16LE',
  'utf-16be': 'UTF-16BE',
  gb18030: 'GBK',
  'windows-1252': 'Windows-1252',
};

/** The offset after the given number of line ends (LF, CRLF or CR), or the length if there are fewer. */
export function skipLines(raw: Uint8Array, encoding: Encoding, lines: number): number {
  const step = encoding.startsWith('utf-16') ? 2 : 1;
  const unitAt = (at: number): number => {
    if (step === 1) return raw[at];
    return encoding === 'utf-16le' ? raw[at] | (raw[at + 1] << 8) : (raw[at] << 8) | raw[at + 1];
  };
  let at = 0;
  for (let left = lines; left > 0 && at < raw.length; at += step) {
    const unit = unitAt(at);
    if (unit === LF || (unit === CR && unitAt(at + step) !== LF)) left--;
  }
  return Math.min(at, raw.length);
}

/** About how many lines a text of `size` bytes has, going by the first of them in `head`. */
export function estimateLines(head: Uint8Array, encoding: Encoding, size: number): number {
  let [at, lines] = [0, 0];
  for (; at < head.length && lines < LINES_MEASURED; lines++) at += skipLines(head.subarray(at), encoding, 1);
  return at === 0 ? 0 : (size * lines) / at;
}
