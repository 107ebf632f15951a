// Text as lines, for the formats that have a record on each.
import type { Encoding } from '../../contract/api';
import { readRange, type SourceFile } from '../../contract/source-file';
import { CR, LF } from '../../text/ascii';
import { guessEncoding } from '../../text/code-pages';
import { detectEncoding, ENCODING_NAMES } from '../../text/encoding';
import { chunksOf, joinBytes, type ByteChunks } from './bytes';

export const MAX_RECORD_BYTES = 16 << 20;
export const TOO_LONG = 'it is longer than 16 MiB, which is the limit';
const LINES_SAMPLED = 20;
const CUT_WINDOW_BYTES = 64 << 10;

export interface TextRange {
  readonly encoding: Encoding;
  readonly start: number;
  readonly end: number;
}

export interface TextHead {
  readonly range: TextRange;
  /** The first few that are not empty. The last may be cut short. */
  readonly lines: readonly string[];
  readonly warnings: readonly string[];
}

export interface RecordText {
  readonly line: number;
  readonly text: string;
  /** Set if the text is truncated or could not be decoded. */
  readonly cause?: string;
}

export interface TextChunk {
  readonly texts: readonly RecordText[];
  readonly lines: number;
}

/** Nothing for a file that is empty or not text, which the reader of delimited text goes on to explain. */
export function textHead(file: SourceFile, head: Uint8Array): TextHead | undefined {
  try {
    const { encoding: marked, start } = detectEncoding(file.name, head);
    const guess =
      marked === 'utf-8' && start === 0 ? guessEncoding(head, head.length === file.size) : undefined;
    const encoding = guess?.sure ? guess.encoding : marked;
    const warnings =
      encoding === marked
        ? []
        : [`${file.name}: it is not UTF-8, and was read as ${ENCODING_NAMES[encoding]}.`];
    const all = new TextDecoder(encoding).decode(head.subarray(start)).split(/[\r\n]+/);
    const lines = all.filter((line) => line.trim() !== '').slice(0, LINES_SAMPLED);
    return lines.length > 0 ? { range: { encoding, start, end: file.size }, lines, warnings } : undefined;
  } catch {
    return undefined;
  }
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
  const encoder = new TextEncoder();
  for await (const chunk of chunksOf(file, start, end)) {
    yield encoder.encode(decoder.decode(chunk, { stream: true }));
  }
  yield encoder.encode(decoder.decode());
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
      return { line, text: lenient.decode(bytes), cause: 'it is not UTF-8' };
    }
  }
}
