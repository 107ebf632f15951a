// A file is surveyed again if its survey found an encoding or JSON keys that its first records did not show.
import { isSideTable } from '../contract/input-tables';
import { OpenQuestion } from '../contract/question';
import { listOf, phrase, reason } from '../../engine';
import { noteOn } from '../contract/question';
import { inputError, readRange } from '../contract/source-file';
import { guessEncoding } from '../text/code-pages';
import { toUtf8 } from '../text/encoding';
import { MAX_COLUMNS } from '../text/records';
import { matchOf } from '../layouts/match-layout';
import { takenAs, listed } from '../layouts/notes';
import { gridOf, type Match } from '../layouts/reading';
import { rowFormat } from '../layouts/row-format';
import { partitionsOf } from './expand-input';
import { firstNonAsciiWord } from './open';
import { encodingNote, encodingQuestion, type SniffedFile } from './sniff';
import type { SurveyedFile } from './survey';

/** What only some events have, so that a log's first records may well lack it. */
const OCCASIONAL_FIELDS = [
  'product_id',
  'category_id',
  'search_keyword',
  'price',
  'quantity',
  'product_name',
  'category_name',
];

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
    const guess = await guessEncoding(raw, true);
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
      warnings: [...warnings, ...notes.map((note) => noteOn(file.name, note))],
    };
  }
  return undefined;
}

export function lateColumns({ pieces }: SurveyedFile): string[] {
  return [...new Set(pieces.flatMap(({ survey }) => survey.otherColumns))];
}

/** A plain table and a log gain the JSON keys that only later records have. */
function withLateColumns(surveyed: SurveyedFile): SniffedFile | undefined {
  const { file, saved, format, reading } = surveyed;
  const late = lateColumns(surveyed);
  const { match } = reading;
  if (saved.kind === 'text' || late.length === 0 || (match && isSideTable(match.layout.table)))
    return undefined;
  const columns = [...(saved.columns ?? []), ...late];
  if (columns.length > MAX_COLUMNS)
    throw inputError(
      file.name,
      reason('TOO_MANY_COLUMNS', 'it has more than {limit} columns.', { limit: MAX_COLUMNS }),
    );
  if (match) return { ...surveyed, saved: { ...saved, columns }, ...widenedLog(surveyed, match, columns) };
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

/** The log is read as before, but for the occasional fields, which are found again among all its keys. */
function widenedLog(
  { file, choice, format, reading, warnings }: SurveyedFile,
  { grid, layout, mapping }: Match,
  columns: readonly string[],
): Pick<SniffedFile, 'reading' | 'format' | 'warnings'> {
  const records = grid.sample.records.map((record) => ({
    ...record,
    cells: columns.map((_, i) => record.cells[i] ?? ''),
  }));
  const regular = { ...grid.sample, records, names: columns, width: columns.length };
  const head = {
    name: file.name,
    samples: [regular],
    regular,
    partitions: partitionsOf(file.name),
    corrections: choice.corrections ?? {},
    sessionTimeZone: format.timeZone,
  };
  const wider = gridOf(head, regular, columns);
  const found = [...matchOf(head, layout, wider).mapping].filter(([field]) =>
    OCCASIONAL_FIELDS.includes(field),
  );
  const kept = [...mapping]
    .filter(([field]) => !OCCASIONAL_FIELDS.includes(field))
    .map(([field, at]) => [field, wider.names.indexOf(grid.names[at])] as const);
  const match = { grid: wider, layout, mapping: new Map([...kept, ...found]) };
  const taken = found
    .filter(([, at]) => !grid.names.includes(wider.names[at]))
    .map(([field, at]) => takenAs(wider.names[at], field));
  return {
    reading: { ...reading, grid: wider, match },
    format: rowFormat(head, match),
    warnings:
      taken.length > 0
        ? [
            ...warnings,
            phrase('{name}: from later records, took {taken}.', { name: file.name, taken: listOf(taken) }),
          ]
        : warnings,
  };
}
