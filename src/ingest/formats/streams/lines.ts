// Text as lines, for the formats that have a record on each.
import { phrase, type Reason } from '../../../engine';
import { charsetName, type Charset } from '../../text/charsets';
import { readRange, type SourceFile } from '../../contract/source-file';
import { CR, LF } from '../../text/ascii';
import { guessEncoding } from '../../text/code-pages';
import { detectEncoding, encodeDecoded } from '../../text/encoding';
import { chunksOf, joinBytes, type ByteChunks } from './bytes';

export const MAX_RECORD_BYTES = 16 << 20;
export const TOO_LONG = phrase('it is longer than 16 MiB, which is the limit');
const LINES_SAMPLED = 20;
/** Fewer lines than this that are not UTF-8 are damage, and no reason to ask for the encoding. */
const DOUBTFUL_SHARE = 0.1;
const CUT_WINDOW_BYTES = 64 << 10;

export interface TextRange {
  readonly encoding: Charset;
  readonly start: number;
  readonly end: number;
}

export interface TextHead {
  readonly range: TextRange;
  /** The first few that are not empty. The last may be cut short. */
  readonly lines: readonly string[];
  /** All of the text that was read. */
  readonly opening: string;
  readonly warnings: readonly Reason[];
  /** Whether the encoding is no more than the likeliest. */
  readonly doubtful: boolean;
}

export interface RecordText {
  readonly line: number;
  readonly text: string;
  /** Set if the text is truncated or could not be decoded. */
  readonly cause?: Reason;
}

export interface TextChunk {
  readonly texts: readonly RecordText[];
  readonly lines: number;
}

/** Nothing for a file that is empty or not text, which the reader of delimited text goes on to explain. */
export async function textHead(
  file: SourceFile,
  head: Uint8Array,
  chosen: Charset | undefined,
): Promise<TextHead | undefined> {
  let marked;
  try {
    marked = detectEncoding(file.name, head);
  } catch {
    return undefined;
  }
  const { start } = marked;
  const decoded = (encoding: Charset): string => new TextDecoder(encoding).decode(head.subarray(start));
  const linesIn = (text: string): string[] => text.split(/[\r\n]+/).filter((line) => line.trim() !== '');
  const named = start > 0 || marked.encoding !== 'utf-8' ? marked.encoding : chosen;
  const guess = named ? undefined : await guessEncoding(head, head.length === file.size);
  const asUtf8 = guess?.sure === false ? linesIn(decoded('utf-8')) : [];
  const spoilt = asUtf8.filter((line) => line.includes('\ufffd')).length;
  const doubtful = spoilt > Math.max(asUtf8.length === 1 ? 0 : 1, DOUBTFUL_SHARE * asUtf8.length);
  const encoding = named ?? (guess && (guess.sure || doubtful) ? guess.encoding : 'utf-8');
  const warnings =
    named || encoding === 'utf-8'
      ? []
      : [
          phrase('{name}: it is not UTF-8, and was read as {encoding}.', {
            name: file.name,
            encoding: charsetName(encoding),
          }),
        ];
  const opening = decoded(encoding);
  const lines = linesIn(opening).slice(0, LINES_SAMPLED);
  return lines.length > 0
    ? { range: { encoding, start, end: file.size }, lines, opening, warnings, doubtful }
    : undefined;
}

/** In UTF-16 a line feed's byte is also part of other characters, so such a file stays in one piece. */
export async function cutAtLines(
  file: SourceFile,
  range: TextRange,
  pieceBytes: number,
): Promise<TextRange[]> {
  if (range.encoding.startsWith('utf-16')) return [range];
  const step = Math.ceil(pieceBytes);
  const starts = [range.start];
  for (let at = range.start + step; at < range.end; at += step) {
    const found = (await readRange(file, at, at + CUT_WINDOW_BYTES)).indexOf(LF);
    if (found >= 0 && (at += found + 1) < range.end) starts.push(at);
  }
  return starts.map((start, i) => ({ ...range, start, end: starts[i + 1] ?? range.end }));
}

export async function* utf8Chunks(file: SourceFile, { encoding, start, end }: TextRange): ByteChunks {
  if (encoding === 'utf-8') return yield* chunksOf(file, start, end);
  const decoder = new TextDecoder(encoding);
  for await (const chunk of chunksOf(file, start, end)) {
    yield encodeDecoded(decoder.decode(chunk, { stream: true }), encoding);
  }
  yield encodeDecoded(decoder.decode(), encoding);
}

/** The lines that are not empty. They end with LF, CRLF or CR. */
export async function* readLines(file: SourceFile, range: TextRange): AsyncIterable<TextChunk> {
  const pending = new PendingRecord();
  let lines = 0;
  let previous = 0;
  const filled = ({ text, cause }: RecordText): boolean => cause !== undefined || text.trim() !== '';
  for await (const chunk of utf8Chunks(file, range)) {
    const texts: RecordText[] = [];
    let start = 0;
    for (let at = 0; at < chunk.length; at++) {
      const byte = chunk[at];
      if (byte !== LF && byte !== CR) continue;
      if (byte === CR || (at > 0 ? chunk[at - 1] : previous) !== CR) {
        texts.push(pending.finish(++lines, chunk.subarray(start, at)));
      }
      start = at + 1;
    }
    pending.add(chunk.subarray(start));
    previous = chunk.at(-1) ?? previous;
    yield { texts: texts.filter(filled), lines };
  }
  if (pending.size > 0) yield { texts: [pending.finish(++lines, new Uint8Array())].filter(filled), lines };
}

const strict = new TextDecoder('utf-8', { fatal: true });
const lenient = new TextDecoder();

/** The start of a record that continues in the next chunk. Beyond the size limit, its bytes are counted but not kept. */
export class PendingRecord {
  size = 0;
  #parts: Uint8Array[] = [];

  add(bytes: Uint8Array): void {
    if (bytes.length > 0 && (this.size += bytes.length) <= MAX_RECORD_BYTES) this.#parts.push(bytes);
  }

  finish(line: number, last: Uint8Array): RecordText {
    this.add(last);
    const [parts, size] = [this.#parts, this.size];
    this.#parts = [];
    this.size = 0;
    if (size > MAX_RECORD_BYTES) return { line, text: lenient.decode(parts[0]), cause: TOO_LONG };
    const bytes = parts.length === 1 ? parts[0] : joinBytes(parts);
    try {
      return { line, text: strict.decode(bytes) };
    } catch {
      return { line, text: lenient.decode(bytes), cause: phrase('it is not UTF-8') };
    }
  }
}
