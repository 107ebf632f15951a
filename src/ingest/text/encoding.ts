// The one place that knows how text is saved. Everything after it sees UTF-8.
import type { Charset } from './charsets';
import { phrase, reason, type Reason } from '../../engine';
import { inputError } from '../contract/source-file';
import { CR, LF } from './ascii';

const LINES_MEASURED = 500;
const unpackWith = (method: string, command: string): Reason =>
  phrase('it is compressed with {method}. Unpack it first, with `{command}`.', { method, command });
const toParquet = (format: string, read: string): Reason =>
  phrase('it is an {format} file. Convert it to Parquet, as Spark does with `{read}.write.parquet("out")`.', {
    format,
    read,
  });
/** A header may start with ORC too, but no control character follows it so soon. */
// eslint-disable-next-line no-control-regex -- They are what is looked for.
const ORC = /^ORC.{0,64}[\0\x02-\x08\x0e-\x1a]/s;

/** What a file that we cannot read starts with, one character a byte. */
const REFUSED: readonly (readonly [start: string, cause: Reason])[] = [
  ...[...'123456789'].map((level) => [`BZh${level}1AY`, unpackWith('bzip2', 'bunzip2')] as const),
  ['\xfd7zXZ', unpackWith('xz', 'unxz')],
  ['\x04\x22\x4d\x18', unpackWith('LZ4', 'unlz4')],
  ['\x02\x21\x4c\x18', unpackWith('LZ4', 'unlz4')],
  ['\x89LZO', unpackWith('LZO', 'lzop -d')],
  ['\x1f\x9d', unpackWith('compress', 'uncompress')],
  ['\xff\x06\0\0sNaPpY', phrase('it is compressed with Snappy. Unpack it first.')],
  ['Obj\x01', toParquet('Avro', 'spark.read.format("avro").load("in.avro")')],
  ['SQLite format 3\0', phrase('it is an SQLite database. Export a table with `sqlite3 -csv -header`.')],
  ['\xd0\xcf\x11\xe0', phrase('it is an .xls or .doc file, or a workbook with a password. Save it as CSV.')],
  ['7z\xbc\xaf', phrase('it is a 7z archive. Unpack it first, with `7z x`.')],
  ['Rar!\x1a', phrase('it is a RAR archive. Unpack it first.')],
  ['%PDF-', phrase('it is a PDF document, not delimited text.')],
  ['\xff\xfe\0\0', phrase('it is saved as UTF-32. Save it as UTF-8.')],
  ['\0\0\xfe\xff', phrase('it is saved as UTF-32. Save it as UTF-8.')],
];

const BYTE_ORDER_MARKS: readonly (readonly [start: string, encoding: Charset])[] = [
  ['\xef\xbb\xbf', 'utf-8'],
  ['\xff\xfe', 'utf-16le'],
  ['\xfe\xff', 'utf-16be'],
];

/** The encoding of a file that begins with `head`, and where its text starts. Refuses what is not text. */
export function detectEncoding(name: string, head: Uint8Array): { encoding: Charset; start: number } {
  const opening = String.fromCharCode(...head.subarray(0, 1024));
  const refusal =
    REFUSED.find(([start]) => opening.startsWith(start))?.[1] ??
    (ORC.test(opening) && toParquet('ORC', 'spark.read.orc("in.orc")'));
  if (refusal) throw inputError(name, { ...refusal, code: 'UNSUPPORTED_FILE_FORMAT' });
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

export function toUtf8(raw: Uint8Array, encoding: Charset): Uint8Array {
  if (encoding === 'utf-8') return raw;
  // Unless it streams, Node reads Windows-1252 as Latin-1, which has no € or curly quotes.
  const decoder = new TextDecoder(encoding);
  return encodeDecoded(decoder.decode(raw, { stream: true }) + decoder.decode(), encoding);
}

/** Text that was decoded from `encoding`, as UTF-8. */
export function encodeDecoded(decoded: string, encoding: Charset): Uint8Array {
  // Node lacks the syllables that Windows adds to EUC-KR, and gives a control character for each.
  const text = encoding === 'euc-kr' ? decoded.replace(/[\x80-\x9f]/g, '\ufffd') : decoded;
  const bytes = new TextEncoder().encode(text);
  if (encoding.startsWith('utf') || !text.includes('\ufffd')) return bytes;
  // What could not be decoded stays invalid, so that its line is set aside.
  for (let at = bytes.indexOf(0xef); at >= 0; at = bytes.indexOf(0xef, at + 1)) {
    if (bytes[at + 1] === 0xbf && bytes[at + 2] === 0xbd) bytes[at] = 0xff;
  }
  return bytes;
}

/** The offset after the given number of line ends (LF, CRLF or CR), or the length if there are fewer. */
export function skipLines(raw: Uint8Array, encoding: Charset, lines: number): number {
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
export function estimateLines(head: Uint8Array, encoding: Charset, size: number): number {
  let [at, lines] = [0, 0];
  for (; at < head.length && lines < LINES_MEASURED; lines++) at += skipLines(head.subarray(at), encoding, 1);
  return at === 0 ? 0 : (size * lines) / at;
}
