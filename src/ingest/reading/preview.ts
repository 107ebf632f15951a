import {
  phrase,
  ShufflebookError,
  throwIfStopped,
  translatable,
  typeName,
  worded,
  type Reason,
} from '../../engine';
import type { Corrections, FilePreview, InputFile, OwnColumn, Question } from '../contract/api';
import { hasSeqColumn } from '../contract/input-tables';
import { fieldsOf } from '../layouts/mapping';
import { readSample } from '../layouts/match-layout';
import { usedMapping } from '../layouts/notes';
import type { Match } from '../layouts/reading';
import { allOwnColumns } from '../layouts/row-format';
import { isTypedTable } from '../rows/format';
import { noteOn, OpenQuestion, question } from '../contract/question';
import type { SeenEvent } from '../rows/event-reader';
import { charsetChoice } from '../text/charsets';
import { checkInput } from './check-input';
import { dateEvidence, settleDateOrder, type SettledOrder } from './date-order';
import { choiceFor, expandInput } from './expand-input';
import { inputColumns, type ObservedFile } from './log-columns';
import { NO_ROWS } from './problems';
import { mayBeEmpty } from './read-tables';
import { isActionFile, sizeWarnings } from './size-warnings';
import { sniff, type SniffedFile, type SniffOptions } from './sniff';

const ROWS_SHOWN = 20;

/** What a file's rows show, be they its first or all of them. */
export interface Findings extends Pick<FilePreview, 'rowCount' | 'overlap'> {
  readonly warnings: readonly Reason[];
  readonly dates: SettledOrder;
  readonly events: readonly SeenEvent[];
  readonly question?: Question;
  /** The file with any keys that only later records have, and what its columns hold. */
  readonly read?: Pick<SniffedFile, 'reading'> & ObservedFile;
}

/**
 * A file that cannot be read has a question, so that the others can still be shown. `readAll` gives the findings
 * for the files that have no question so far.
 */
export async function previewInputs(
  inputs: readonly InputFile[],
  options: SniffOptions,
  readAll?: (files: readonly SniffedFile[]) => Promise<Findings[]>,
): Promise<FilePreview[]> {
  inputs.forEach(checkInput);
  const found: (FilePreview | { position: number; sniffed: SniffedFile })[] = [];
  for (const [position, input] of inputs.entries()) {
    const refuse = ({ name, size }: { name: string; size: number }, error: unknown): undefined => {
      found.push(unreadable(position, name, size, questionOf(error)));
    };
    const before = found.length;
    const whole = { name: input.name, size: 'path' in input.content ? 0 : input.content.size };
    const gathering = expandInput(input, { signal: options.signal, onUnreadable: refuse });
    const files = (await gathering.catch((error) => refuse(whole, error))) ?? [];
    for (const file of files) {
      throwIfStopped(options.signal);
      const sniffed = await sniff(file, choiceFor(input, file), options).catch((error) =>
        refuse(file, error),
      );
      if (sniffed) found.push({ position, sniffed });
    }
    if (found.length === before && !mayBeEmpty(input, files.length))
      refuse(whole, new OpenQuestion(question('file', input.name, phrase('it is empty.'))));
  }
  const files = found.flatMap((each) => ('sniffed' in each ? [each.sniffed] : []));
  const understood = files.filter(({ questions }) => questions.length === 0);
  const findings = new Map((await readAll?.(understood))?.map((each, i) => [understood[i], each]));
  const [firstLog, tooLarge] = [files.find(isActionFile), await sizeWarnings(files)];
  return found.map((each) => {
    if (!('sniffed' in each)) return each;
    const { position, sniffed } = each;
    const seen = findings.get(sniffed) ?? sampleFindings(sniffed);
    return previewOf(
      position,
      sniffed,
      sniffed === firstLog ? { ...seen, warnings: [...tooLarge, ...seen.warnings] } : seen,
    );
  });
}

/** Rethrows any error that is not about a file. */
export function questionOf(error: unknown): Question {
  if (!(error instanceof ShufflebookError) || error.kind !== 'input') throw error;
  return {
    about: error instanceof OpenQuestion ? error.about : 'file',
    ...worded({ message: error.reason }),
  };
}

function unreadable(input: number, name: string, bytes: number, asked: Question): FilePreview {
  const nothing = { choices: {}, sheets: [], columns: [], rows: [], fields: [], warnings: [] };
  return { input, name, bytes, kind: 'text', ...nothing, questions: [{ ...asked, about: 'file' }] };
}

function sampleFindings({ file, reading, format, warnings }: SniffedFile): Findings {
  const { sample, header, rows } = reading.grid;
  const typed = isTypedTable(format);
  const sampled = format.columns.length > 0 && !typed ? readSample(format, rows) : undefined;
  const seen = sampled ? [sampled.reader.cells.map((cell) => cell.seen)] : [];
  const problems = reading.question ? [] : (sampled?.problems ?? []);
  const empty = !reading.question && sample.records.every(({ line }) => line <= (header?.line ?? -1));
  const notes = [
    ...(empty ? [NO_ROWS] : []),
    ...(problems.length > 0
      ? [
          phrase('{problems} of its first {rows} rows do not fit. {problem}', {
            problems: problems.length,
            rows: rows.length,
            problem: problems[0],
          }),
        ]
      : []),
  ];
  return {
    dates: settleDateOrder(file.name, dateEvidence(format, seen)),
    events: sampled?.reader.events?.seen ?? [],
    read: { reading, format, seen },
    rowCount: empty ? 0 : undefined,
    warnings: [...warnings, ...notes.map((note) => noteOn(file.name, note))],
  };
}

function previewOf(input: number, sniffed: SniffedFile, findings: Findings): FilePreview {
  const { file, saved, choice } = sniffed;
  const { reading, format, seen } = findings.read ?? { ...sniffed, seen: [] };
  const { grid, match } = reading;
  const { dates, events, rowCount, overlap } = findings;
  // A column that the user chose stays on show, even while nothing reads it.
  const chosen = [...(match?.mapping ?? [])].filter(([field]) => choice.corrections?.mapping?.[field]);
  const choices: Corrections = {
    ...(saved.kind === 'text'
      ? { ...charsetChoice(saved.encoding), separator: grid.sample.delimiter }
      : {
          ...(saved.text && charsetChoice(saved.text.charset)),
          sheet: saved.sheet,
          visitor: saved.accessLog?.visitor,
        }),
    logFormat: sniffed.logFormat,
    headerLine: grid.sample.names ? undefined : (grid.header?.line ?? -1) + 1,
    timeZone: format.timeZone,
    dateOrder: format.dateOrder ?? dates.dateOrder,
    decimalMark: format.decimalMark,
    mapping:
      match &&
      Object.fromEntries(
        [...usedMapping(match, format), ...chosen].map(([field, at]) => [field, grid.names[at]]),
      ),
    events: format.events && Object.fromEntries(events.map(({ text, kind = 'step' }) => [text, kind])),
    leaveOut: choice.corrections?.leaveOut,
    keepAssets: match?.layout.assets ? format.assetField === undefined : undefined,
  };
  return {
    input,
    name: file.name,
    bytes: file.size,
    kind: (saved.kind !== 'text' && saved.unnestedFrom) || saved.kind,
    table: reading.table,
    layout: match?.layout.name ?? (reading.table && translatable('Plain table')),
    choices: Object.fromEntries(Object.entries(choices).filter(([, value]) => value !== undefined)),
    remembered: sniffed.remembered ? choice.corrections : undefined,
    sheets: [...((saved.kind !== 'text' && saved.sheets) || [])],
    columns: [...grid.names],
    rows: grid.rows
      .slice(0, ROWS_SHOWN)
      .map(({ cells }) => [...cells, ...grid.constants].map((cell) => cell || null)),
    ...(rowCount !== undefined && { rowCount }),
    ...(overlap !== undefined && { overlap }),
    fields: match ? fieldsOf(match.layout.table) : [],
    ...(match &&
      hasSeqColumn(match.layout.table) && {
        ownColumns: ownColumnsOf(match, { format: { ...format, dateOrder: choices.dateOrder }, seen }),
      }),
    questions: [...sniffed.questions, dates.question, findings.question].filter((each) => each !== undefined),
    ...worded({ warnings: findings.warnings }),
  };
}

function ownColumnsOf(match: Match, file: ObservedFile): OwnColumn[] {
  const { names } = match.grid;
  const types = new Map(
    inputColumns(match.layout.table, [file]).schema.map(({ name, type }) => [name, typeName(type)]),
  );
  return allOwnColumns(match, file.format.columns).map(({ name, field }) => ({
    column: names.indexOf(names[field]) === field ? names[field] : String(field + 1),
    name,
    ...(types.has(name) && { type: types.get(name) }),
    leftOut: !types.has(name),
  }));
}
