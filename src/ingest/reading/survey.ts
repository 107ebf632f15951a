// Cuts files into pieces and has them surveyed, until every piece is known to start with a record.
import type { Charset } from '../text/charsets';
import { reason } from '../../engine';
import { inputError, readRange, type SourceFile } from '../contract/source-file';
import { skipLines } from '../text/encoding';
import { MAX_LINE_BYTES } from '../text/records';
import type { ObservedFile } from './log-columns';
import type { PieceSurvey, SurveyRequest } from './piece-sources';
import type { Piece } from './pieces';
import type { SniffedFile } from './sniff';

export interface SurveyedFile extends SniffedFile {
  readonly pieces: readonly { readonly range: Piece['range']; readonly survey: PieceSurvey }[];
}

export function observed({ format, pieces }: SurveyedFile): ObservedFile {
  return { format, seen: pieces.map(({ survey }) => survey.columns) };
}

export type Surveyor = (pieces: readonly SurveyRequest[]) => Promise<PieceSurvey[]>;

/**
 * Text is split speculatively at line ends. If one turns out to be inside a quoted field, the piece before reports
 * where its last record ended, and the next is surveyed again from there.
 */
export async function surveyFiles(
  files: readonly SniffedFile[],
  pieceBytes: (fileBytes: number) => number,
  surveyor: Surveyor,
  guessFor: (file: SniffedFile) => SurveyRequest['guess'],
): Promise<SurveyedFile[]> {
  const ranges: Piece['range'][] = [];
  const owners: SniffedFile[] = [];
  for (const sniffed of files) {
    for (const range of await cut(sniffed, pieceBytes(sniffed.file.size))) {
      ranges.push(range);
      owners.push(sniffed);
    }
  }
  const surveys: PieceSurvey[] = [];
  let pending = ranges.map((_, i) => i);
  while (pending.length > 0) {
    const results = await surveyor(
      pending.map((i) => ({
        file: owners[i].file,
        format: owners[i].format,
        range: ranges[i],
        guess: guessFor(owners[i]),
      })),
    );
    pending.forEach((i, position) => (surveys[i] = results[position]));
    pending = [];
    for (const [i, range] of ranges.entries()) {
      const start = owners[i] === owners[i - 1] ? surveys[i - 1].end : undefined;
      if (range.kind !== 'text' || start === undefined || start === range.start) continue;
      ranges[i] = { ...range, start };
      pending.push(i);
    }
  }
  return files.map((sniffed) => ({
    ...sniffed,
    pieces: ranges.flatMap((range, i) => (owners[i] === sniffed ? [{ range, survey: surveys[i] }] : [])),
  }));
}

async function cut(
  { file, saved, reading: { grid } }: SniffedFile,
  pieceBytes: number,
): Promise<Piece['range'][]> {
  const headerLines = grid.header?.linesRead ?? 0;
  if (saved.kind !== 'text') {
    const { columns, types } = saved;
    return saved.pieces.map((part, i) => ({
      kind: 'container',
      part,
      columns,
      types,
      skip: i === 0 ? headerLines : 0,
    }));
  }
  const { encoding, brackets } = saved;
  // An even step never lands inside a UTF-16 unit.
  const step = 2 * Math.ceil(pieceBytes / 2);
  const ranges: Piece['range'][] = [];
  for (let start = saved.start + skipLines(saved.raw, encoding, headerLines); start < file.size;) {
    const end = await nextLineStart(file, encoding, start + step);
    ranges.push({ kind: 'text', encoding, delimiter: grid.sample.delimiter, brackets, start, end });
    start = end;
  }
  return ranges;
}

async function nextLineStart(file: SourceFile, encoding: Charset, from: number): Promise<number> {
  if (from >= file.size) return file.size;
  for (const window of [1 << 12, MAX_LINE_BYTES]) {
    const raw = await readRange(file, from, from + window);
    const end = skipLines(raw, encoding, 1);
    // A line end at the window's edge could be the first half of a CRLF.
    if (end < raw.length || from + end === file.size) return from + end;
  }
  throw inputError(
    file.name,
    reason('LINE_TOO_LONG', 'the line at byte {from} is longer than {limit} MiB.', {
      from,
      limit: MAX_LINE_BYTES >> 20,
    }),
  );
}
