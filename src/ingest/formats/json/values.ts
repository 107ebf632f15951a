// Finds the records of JSON that is not JSON Lines: the items of an array, or concatenated objects.
import { inputError, type SourceFile } from '../../contract/source-file';
import { reason } from '../../../engine';
import { CR, LF } from '../../text/ascii';
import {
  MAX_RECORD_BYTES,
  PendingRecord,
  TOO_LONG,
  utf8Chunks,
  type RecordText,
  type TextChunk,
  type TextRange,
} from '../streams/lines';

const [QUOTE, BACKSLASH, COMMA, SPACE, OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] =
  new TextEncoder().encode('"\\, []{}');

export async function* readValues(file: SourceFile, range: TextRange): AsyncIterable<TextChunk> {
  const scanner = new ValueScanner();
  for await (const chunk of utf8Chunks(file, range)) {
    const texts = scanner.scan(chunk);
    if (scanner.pending.size > MAX_RECORD_BYTES) {
      throw inputError(
        file.name,
        reason(
          'MALFORMED_JSON',
          'the record on line {recordLine}: {tooLong}. Save the records as JSON Lines, or as one array.',
          { recordLine: scanner.recordLine, tooLong: TOO_LONG },
        ),
      );
    }
    yield { texts, lines: scanner.line };
  }
  // Brackets are all that tells records apart here, so after a missing one nothing can be trusted.
  if (scanner.depth > 0) {
    throw inputError(
      file.name,
      reason('TRUNCATED_FILE', 'the record that starts on line {recordLine} is never closed.', {
        recordLine: scanner.recordLine,
      }),
    );
  }
  if (scanner.inArray)
    throw inputError(
      file.name,
      reason('TRUNCATED_FILE', 'its array is never closed, so it may be cut short.'),
    );
  yield { texts: scanner.scan(Uint8Array.of(COMMA)), lines: scanner.line };
}

class ValueScanner {
  readonly pending = new PendingRecord();
  line = 1;
  /** 0 between records. */
  recordLine = 0;
  depth = 0;
  inArray = false;
  #inString = false;
  #escaped = false;
  #previous = 0;

  scan(chunk: Uint8Array): RecordText[] {
    const texts: RecordText[] = [];
    let start = 0;
    for (let at = 0; at < chunk.length; at++) {
      const byte = chunk[at];
      const endsLine = byte === LF || byte === CR;
      if (endsLine && (byte === CR || this.#previous !== CR)) this.line++;
      this.#previous = byte;
      // No string holds a line end, so a lost quote spoils only its own line.
      if (this.#inString && !endsLine) {
        this.#inString = this.#escaped || byte !== QUOTE;
        this.#escaped = !this.#escaped && byte === BACKSLASH;
        continue;
      }
      if (this.recordLine === 0) {
        if (!this.#startsRecord(byte)) continue;
        this.recordLine = this.line;
        start = at;
      }
      this.#inString = byte === QUOTE;
      this.#escaped = false;
      let end = -1;
      if (byte === OPEN_LIST || byte === OPEN_OBJECT) this.depth++;
      else if (this.depth === 0 && (endsLine || byte === COMMA || byte === CLOSE_LIST)) {
        this.inArray &&= byte !== CLOSE_LIST;
        end = at;
      } else if (this.depth > 0 && (byte === CLOSE_LIST || byte === CLOSE_OBJECT) && --this.depth === 0)
        end = at + 1;
      if (end < 0) continue;
      texts.push(this.pending.finish(this.recordLine, chunk.subarray(start, end)));
      this.recordLine = 0;
    }
    if (this.recordLine > 0) this.pending.add(chunk.subarray(start));
    return texts;
  }

  #startsRecord(byte: number): boolean {
    if (byte !== (this.inArray ? CLOSE_LIST : OPEN_LIST)) return byte > SPACE && byte !== COMMA;
    this.inArray = !this.inArray;
    return false;
  }
}
