// A split's bytes as text and as lines.
import { reason, ShufflebookError } from '../../engine';
import { inputError, readRange, type SourceFile } from '../contract/source-file';
import { gunzip } from '../formats/archives/gzip';
import { chunksOf, type ByteChunks } from '../formats/streams/bytes';
import { CR, LF } from '../text/ascii';
import { charsetOf, type Charset } from '../text/charsets';
import { detectEncoding } from '../text/encoding';
import type { Options, Split } from './contract';
import { invalidOption } from './options';

/** As in Hadoop, a file's name says whether it is compressed. */
const COMPRESSED = /\.(gz|gzip|zstd?|bz2|lz4|snappy|deflate)$/i;
const LINE_END = /\r\n?|\n/;
const WINDOW_BYTES = 1 << 16;
/** The Encoding Standard takes these names for Windows-1252, and Java does not. */
const LATIN_1 = /^(iso[-_]?8859[-_]1|latin-?1)$/i;

export function isCompressed({ name }: SourceFile): boolean {
  return COMPRESSED.test(name);
}

function charsetIn({ encoding }: Options): Charset | undefined {
  if (encoding === undefined) return undefined;
  const charset = LATIN_1.test(encoding) ? 'latin-1' : charsetOf(encoding);
  if (!charset) throw invalidOption('encoding', encoding, 'an encoding such as UTF-8, ISO-8859-1 or UTF-16');
  return charset;
}

/** Whether the ends of lines can be told from the bytes alone, starting anywhere. */
export function linesAreSplittable(options: Options): boolean {
  const charset = charsetIn(options) ?? 'utf-8';
  if (options.linesep === undefined) return !charset.startsWith('utf-16');
  return charset === 'utf-8' && /^[^\x80-\uffff]$/.test(options.linesep);
}

/** Where the first line that starts after this offset does. Neighbouring splits agree on it. */
async function nextLineStart(
  file: SourceFile,
  offset: number,
  separator: string | undefined,
): Promise<number> {
  if (offset === 0) return 0;
  const ends = separator === undefined ? [LF, CR] : [separator.charCodeAt(0)];
  for (let at = offset; at < file.size; at += WINDOW_BYTES) {
    const bytes = await readRange(file, at, at + WINDOW_BYTES + 1);
    const found = bytes.subarray(0, WINDOW_BYTES).findIndex((byte) => ends.includes(byte));
    if (found < 0) continue;
    return at + found + (separator === undefined && bytes[found] === CR && bytes[found + 1] === LF ? 2 : 1);
  }
  return file.size;
}

async function* bytesOf({ file, start, end }: Split, separator: string | undefined): ByteChunks {
  const codec = COMPRESSED.exec(file.name)?.[1].toLowerCase();
  if (codec === undefined)
    yield* chunksOf(
      file,
      await nextLineStart(file, start, separator),
      await nextLineStart(file, end, separator),
    );
  else if (codec.startsWith('gz')) yield* gunzip(file);
  else if (codec.startsWith('zst')) yield* (await import('../formats/archives/zstd')).unzstd(file);
  else {
    const why = 'only gzip and zstd can be unpacked, not {codec}. Unpack it first.';
    throw inputError(file.name, reason('UNSUPPORTED_FILE_FORMAT', why, { codec }));
  }
}

function apparentCharset({ name }: SourceFile, head: Uint8Array): Charset {
  try {
    return detectEncoding(name, head).encoding;
  } catch (error) {
    // Unlike the importer, Spark takes a NUL in a text for a character.
    const isText = !new TextDecoder().decode(head.subarray(0, 1024), { stream: true }).includes('\ufffd');
    if (isText && error instanceof ShufflebookError && error.code === 'BINARY_FILE') return 'utf-8';
    throw error;
  }
}

/** Where Spark would give rows of nonsense, because the file is binary or UTF-16, this refuses. */
function charsetFor({ file, start }: Split, head: Uint8Array, options: Options): Charset {
  const given = charsetIn(options);
  // Java's UTF-16 follows the byte order mark, and is big-endian without one.
  if (/^utf-?16$/i.test(options.encoding ?? ''))
    return head[0] === 0xff && head[1] === 0xfe ? 'utf-16le' : 'utf-16be';
  if (start > 0 || given?.startsWith('utf-16')) return given ?? 'utf-8';
  const encoding = apparentCharset(file, head);
  if (encoding === 'utf-8') return given ?? encoding;
  const why =
    'it is saved as {encoding}. Save it as UTF-8, or for CSV and JSON give that as the option `encoding`.';
  throw inputError(file.name, reason('WRONG_ENCODING', why, { encoding: encoding.toUpperCase() }));
}

function decoderOf(charset: Charset, ignoreBOM: boolean): (bytes?: Uint8Array) => string {
  if (charset === 'latin-1')
    return (bytes) => new TextDecoder('utf-16le').decode(Uint16Array.from(bytes ?? []));
  const decoder = new TextDecoder(charset, { ignoreBOM });
  return (bytes) => decoder.decode(bytes, { stream: bytes !== undefined });
}

async function* textOf(split: Split, options: Options, keepsMark = split.start > 0): AsyncIterable<string> {
  let decode: ReturnType<typeof decoderOf> | undefined;
  for await (const bytes of bytesOf(split, options.linesep)) {
    if (bytes.length === 0) continue;
    decode ??= decoderOf(charsetFor(split, bytes, options), keepsMark);
    yield decode(bytes);
  }
  if (decode) yield decode();
}

/** `keepsMark` leaves a byte order mark in. */
export async function wholeText(split: Split, options: Options, keepsMark = false): Promise<string> {
  let text = '';
  for await (const part of textOf(split, options, keepsMark)) text += part;
  return text;
}

/** Without `lineSep`, lines end with any of LF, CRLF and CR, or else only as the first line does. */
export async function* linesOf(
  split: Split,
  options: Options,
  endings: 'any' | 'as the first' = 'any',
): AsyncIterable<string[]> {
  let separator = options.linesep;
  let rest = '';
  for await (const part of textOf(split, options)) {
    const text = rest + part;
    // It may be the first half of a CRLF.
    const held = text.endsWith('\r') && options.linesep === undefined ? '\r' : '';
    const sure = text.slice(0, text.length - held.length);
    if (endings === 'as the first') separator ??= LINE_END.exec(sure)?.[0];
    const lines = sure.split(separator ?? LINE_END);
    rest = lines.pop() + held;
    yield lines;
  }
  if (rest !== '') yield [options.linesep === undefined ? rest.replace(/\r$/, '') : rest];
}

/** Nothing but spaces and control characters. */
export function isBlank(line: string): boolean {
  return !/[!-\uffff]/.test(line);
}
