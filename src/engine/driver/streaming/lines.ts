// Text is cut and counted as bytes here. Only executors look inside a line.
import { ShufflebookError } from '../../core/errors';
import { reason } from '../../core/reason';

const NEWLINE = 10;
const PIECE_BYTES = 2 ** 21;

/** Whole lines, the first of which has the number `after + 1`. */
export interface LinePiece {
  readonly content: Blob | Uint8Array;
  readonly after: number;
  readonly lines: number;
}

export function countLines(bytes: Uint8Array): number {
  let lines = bytes.length > 0 && bytes.at(-1) !== NEWLINE ? 1 : 0;
  for (let at = bytes.indexOf(NEWLINE); at >= 0; at = bytes.indexOf(NEWLINE, at + 1)) lines++;
  return lines;
}

export async function cutIntoPieces(name: string, file: Blob): Promise<LinePiece[]> {
  const pieces: LinePiece[] = [];
  for (let start = 0, after = 0; start < file.size;) {
    const bytes = new Uint8Array(await file.slice(start, start + PIECE_BYTES).arrayBuffer());
    const size = start + bytes.length < file.size ? bytes.lastIndexOf(NEWLINE) + 1 : bytes.length;
    if (size === 0) {
      throw new ShufflebookError(
        'input',
        reason('LINE_TOO_LONG', '{name}, line {after}: it is over 2 MiB long, so this is not a log.', {
          name,
          after: after + 1,
        }),
      );
    }
    const lines = countLines(bytes.subarray(0, size));
    pieces.push({ content: file.slice(start, start + size), after, lines });
    start += size;
    after += lines;
  }
  return pieces;
}

/** On an executor. */
export async function linesOf({ content, lines }: LinePiece): Promise<string[]> {
  const bytes = content instanceof Uint8Array ? content : await content.arrayBuffer();
  return new TextDecoder().decode(bytes).split('\n', lines);
}
