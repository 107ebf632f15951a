// A file is surveyed again if its survey found an encoding or JSON keys that its first records did not show.
import { OpenQuestion } from '../contract/question';
import { reason } from '../../engine';
import { inputError, readRange } from '../contract/source-file';
import { guessEncoding } from '../text/code-pages';
import { toUtf8 } from '../text/encoding';
import { MAX_COLUMNS } from '../text/records';
import { listed } from '../layouts/notes';
import { firstNonAsciiWord } from './open';
import { encodingNote, encodingQuestion, type SniffedFile } from './sniff';
import type { SurveyedFile } from './survey';

/** The file with its encoding or columns revised, or nothing if the survey stands. */
export async function revisedBySurvey(surveyed: SurveyedFile): Promise<SniffedFile | undefined> {
  return (await withLateEncoding(surveyed)) ?? withLateColumns(surveyed);
}

async function withLateEncoding(surveyed: SurveyedFile): Promise<SniffedFile | undefined> {
  const { file, saved, pieces, warnings } = surveyed;
  if (saved.kind !== 'text' || saved.guess !== 'ascii') return undefined;
  if (pieces.every(({ survey }) => survey.undecodable.lines === 0)) return undefined;
  for (const { range } of pieces) {
    const raw = range.kind === 'text' ? await readRange(file, range.start, range.end) : new Uint8Array();
    const guess = guessEncoding(raw, true);
    if (!guess) continue;
    if (guess.encoding === 'utf-8') return undefined;
    const doubt = encodingQuestion(file.name, guess);
    if (doubt) throw new OpenQuestion(doubt);
    const notes = encodingNote(
      guess,
      firstNonAsciiWord(new TextDecoder().decode(toUtf8(raw, guess.encoding))),
    );
    return {
      ...surveyed,
      saved: { ...saved, encoding: guess.encoding, guess },
      warnings: [...warnings, ...notes.map((note) => `${file.name}: ${note}`)],
    };
  }
  return undefined;
}

export function lateColumns({ pieces }: SurveyedFile): string[] {
  return [...new Set(pieces.flatMap(({ survey }) => survey.otherColumns))];
}

/** A plain table gains the JSON keys that only later records have. */
function withLateColumns(surveyed: SurveyedFile): SniffedFile | undefined {
  const { file, saved, format, reading } = surveyed;
  const late = lateColumns(surveyed);
  if (saved.kind === 'text' || reading.match || late.length === 0) return undefined;
  const columns = [...(saved.columns ?? []), ...late];
  if (columns.length > MAX_COLUMNS)
    throw inputError(
      file.name,
      reason('TOO_MANY_COLUMNS', 'it has more than {limit} columns.', { limit: MAX_COLUMNS }),
    );
  const names = [...columns, ...reading.grid.names.slice(format.width)];
  const lower = names.map((name) => name.toLowerCase());
  const repeated = names.filter((_, i) => lower.indexOf(lower[i]) !== i);
  if (repeated.length > 0)
    throw inputError(
      file.name,
      reason('COLUMN_ALREADY_EXISTS', 'it has two columns named {repeated}, in any case.', {
        repeated: listed(repeated),
      }),
    );
  return {
    ...surveyed,
    saved: { ...saved, columns },
    format: {
      ...format,
      width: columns.length,
      columns: names.map((name, field) => ({ name, field, content: { kind: 'inferred' } })),
    },
  };
}
