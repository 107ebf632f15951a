import type { Corrections, FileChoice, Question } from '../contract/api';
import { phrase, reason, type Reason } from '../../engine';
import { readingNotes } from '../layouts/notes';
import type { FileHead, Reading } from '../layouts/reading';
import { recognise } from '../layouts/recognise';
import { formatWith, rowFormat } from '../layouts/row-format';
import { noteOn, question } from '../contract/question';
import type { FileColumn, RowFormat } from '../rows/format';
import { inputError, type SourceFile } from '../contract/source-file';
import { quoted } from '../text/cells';
import type { EncodingGuess } from '../text/code-pages';
import { charsetName, chosenCharset } from '../text/charsets';
import { MAX_COLUMNS } from '../text/records';
import { formatQuestion, openByFormat, withReferrer } from './access-logs';
import { partitionsOf } from './expand-input';
import { openFile, type Opened } from './open';
import { shapeOf, type Remembered } from './remembered';
import { unnestedLog } from './unnest-log';

export interface SniffOptions {
  /** The session time zone. */
  readonly timeZone: string;
  readonly pieceBytes: (fileBytes: number) => number;
  readonly remembered?: Remembered;
  readonly signal?: AbortSignal;
}

export interface SniffedFile {
  readonly file: SourceFile;
  readonly saved: Opened['saved'];
  readonly shape: string;
  /** What the user chose, now or for an earlier file. */
  readonly choice: FileChoice;
  readonly remembered: boolean;
  /** The user's log format. It is empty if the file needs one. */
  readonly logFormat?: string;
  readonly reading: Reading;
  readonly format: RowFormat;
  readonly questions: readonly Question[];
  readonly warnings: readonly Reason[];
}

/** Works out from its first records how to read a file. Gives nothing for an empty one. */
export async function sniff(
  file: SourceFile,
  input: FileChoice,
  options: SniffOptions,
): Promise<SniffedFile | undefined> {
  const open = ({ table = 'user_visit_action', corrections = {} }: FileChoice): Promise<Opened | undefined> =>
    openFile(file, corrections, options.pieceBytes(file.size), table === 'user_visit_action');
  const given = { table: input.table?.toLowerCase(), corrections: input.corrections };
  const charset = chosenCharset(given.corrections);
  const asChosen = (): Promise<Opened | undefined> => open({ corrections: { charset } });
  // A file's shape should not depend on its corrections, but some files cannot be opened without their encoding.
  const detected = await (charset?.startsWith('utf-16')
    ? asChosen()
    : open({}).catch((error: unknown) => (charset ? asChosen() : Promise.reject(error))));
  if (!detected) return undefined;
  const shape = shapeOf(file.name, detected);
  const recalled = recall(options.remembered?.get(shape), given, detected);
  const choice = recalled ?? given;
  const { table, corrections: asGiven = {} } = choice;
  const reopen =
    chosenCharset(asGiven) ??
    asGiven.separator ??
    asGiven.sheet ??
    asGiven.logFormat ??
    (detected.saved.kind === 'access-log'
      ? (table ?? choice.corrections)
      : table && detected.saved.kind === 'json');
  const { opened, misfit } = reopen ? await openByFormat(choice, open) : { opened: detected };
  if (!opened) return undefined;
  const { samples, regular } = opened;
  if (regular.width > MAX_COLUMNS)
    throw inputError(
      file.name,
      reason('TOO_MANY_COLUMNS', 'it has more than {limit} columns.', { limit: MAX_COLUMNS }),
    );

  const corrections = withReferrer(asGiven, opened.saved);
  const partitions = partitionsOf(file.name);
  const packed = {
    name: file.name,
    samples,
    regular,
    partitions,
    corrections,
    sessionTimeZone: options.timeZone,
  };
  const { saved, ...sampled } = (await unnestedLog(file, opened, packed, table)) ?? opened;
  const head = { ...packed, ...sampled };
  const reading = recognise(head, table);
  const format = reading.match
    ? rowFormat(head, reading.match, saved.kind === 'text' ? undefined : saved.types)
    : formatWith(head, reading.grid, plainColumns(reading, saved));
  const guess = saved.kind === 'text' && saved.guess !== 'ascii' ? saved.guess : undefined;
  const example = saved.kind === 'text' ? saved.example : undefined;
  const doubt =
    saved.kind !== 'text' && saved.text?.doubtful ? { encoding: saved.text.charset, sure: false } : guess;
  // A format that was remembered from another log is no fault of this one.
  const aboutFormat = formatQuestion(head, reading, saved, recalled ? undefined : misfit);
  const questions = aboutFormat
    ? [aboutFormat]
    : [encodingQuestion(file.name, doubt), headerQuestion(head, reading), reading.question];
  const notes = [
    ...(recalled ? [phrase('read with the corrections that were remembered for files like it.')] : []),
    ...encodingNote(guess, example),
    ...readingNotes(head, reading, format),
  ];
  return {
    file,
    saved,
    shape,
    choice,
    remembered: recalled !== undefined,
    logFormat: (recalled && misfit ? undefined : asGiven.logFormat) ?? (aboutFormat && ''),
    reading,
    format,
    questions: questions.filter((each) => each !== undefined),
    warnings: [
      ...notes.map((note) => noteOn(file.name, note)),
      ...((saved.kind !== 'text' && saved.warnings) || []),
    ],
  };
}

function recall(known: FileChoice | undefined, given: FileChoice, { saved }: Opened): FileChoice | undefined {
  if (!known || given.corrections || (given.table && known.table && given.table !== known.table))
    return undefined;
  // A file that is plainly Unicode stays so, whatever the last one was.
  const unicode =
    saved.kind === 'text'
      ? saved.guess !== 'ascii' && saved.encoding.startsWith('utf')
      : saved.text?.charset.startsWith('utf');
  const corrections: Corrections = {
    ...known.corrections,
    ...(unicode && { encoding: undefined, charset: undefined }),
  };
  return { table: given.table ?? known.table, corrections };
}

function plainColumns({ grid }: Reading, saved: Opened['saved']): FileColumn[] {
  return grid.names.map((name, field) => {
    const type = saved.kind === 'text' ? undefined : saved.types?.[field];
    return { name, field, content: type ? { kind: 'typed', type } : { kind: 'inferred' } };
  });
}

function headerQuestion(
  { name, corrections: { headerLine } }: FileHead,
  { grid }: Reading,
): Question | undefined {
  if (!headerLine || grid.header || grid.sample.names) return undefined;
  return question(
    'headerLine',
    name,
    phrase('line {headerLine} cannot be the header: it is empty, or not among the first 200.', {
      headerLine,
    }),
  );
}

export function encodingQuestion(fileName: string, guess: EncodingGuess | undefined): Question | undefined {
  if (!guess || guess.sure) return undefined;
  return question(
    'encoding',
    fileName,
    phrase(
      'it is not UTF-8, and its bytes do not show clearly what else. Name its encoding, or save it as UTF-8.',
    ),
  );
}

export function encodingNote(guess: EncodingGuess | undefined, example = ''): Reason[] {
  if (!guess || guess.encoding === 'utf-8') return [];
  return [
    phrase('it is not UTF-8, and was read as {encoding}. Check that {example} is right.', {
      encoding: charsetName(guess.encoding),
      example: quoted(example),
    }),
  ];
}
