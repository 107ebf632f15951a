// From files to tables whose rows the executors can produce.
import {
  counted,
  phrase,
  reason,
  reasonText,
  ShufflebookError,
  throwIfStopped,
  type Reason,
  type Schema,
} from '../../engine';
import type { FileReport, ImportOptions, InputFile } from '../contract/api';
import { isPartFile } from '../layouts/plain-table';
import { isEventLog } from '../layouts/row-format';
import { OpenQuestion } from '../contract/question';
import { countDuplicates } from '../rows/digests';
import { inputError } from '../contract/source-file';
import { isInputTable, hasSeqColumn, type IdKind } from '../contract/input-tables';
import type { IncomingTable } from '../tables/store';
import { checkInput } from './check-input';
import { settleDateOrders } from './date-order';
import { describeFiles, type ReadFile } from './describe-files';
import { choiceFor, expandInput } from './expand-input';
import { guessTypes, textIdKinds } from './guess-types';
import type { TypeGuess } from './kept-rows';
import { inputColumns } from './log-columns';
import { ROWS_SOURCE, type PieceSurvey, type RowsRequest } from './piece-sources';
import { plainColumns } from './plain-columns';
import { validateFile } from './problems';
import type { Remembered } from './remembered';
import { revisedBySurvey } from './survey-again';
import { sizeWarnings } from './size-warnings';
import { sniff, type SniffedFile, type SniffOptions } from './sniff';
import { observed, surveyFiles, type SurveyedFile, type Surveyor } from './survey';

export interface ReadOptions extends SniffOptions, Pick<ImportOptions, 'onWarning'> {
  readonly surveyor: Surveyor;
  /** The columns of the stored table that files for this name are appended to, if there is one. */
  readonly appendedTo?: (table: string) => Schema | undefined;
}

export interface ReadTable extends IncomingTable {
  readonly duplicates: number;
}

export interface ReadResult {
  readonly tables: ReadTable[];
  readonly files: FileReport[];
  readonly warnings: Reason[];
  /** What the user chose for each shape of file. */
  readonly choices: Remembered;
}

export async function readTables(inputs: readonly InputFile[], options: ReadOptions): Promise<ReadResult> {
  const sniffed = await sniffAll(inputs, options);
  if (options.onWarning)
    for (const warning of await sizeWarnings(sniffed)) options.onWarning(reasonText(warning));
  return tablesFrom(await surveyAll(sniffed, options, guessTypes(sniffed, options.timeZone)), options);
}

export function tablesFrom(surveyed: readonly SurveyedFile[], options: ReadOptions): ReadResult {
  const validated = surveyed.map((file) => validateFile(file, tableOf(file)));
  const files = settleDateOrders(surveyed).map(({ dateOrder, question }, i) => {
    if (question) throw new OpenQuestion(question);
    const file = surveyed[i];
    return dateOrder ? { ...file, format: { ...file.format, dateOrder } } : file;
  });
  const warnings = files.flatMap((file, i) => [...file.warnings, ...validated[i].warnings]);
  const textIds = new Set(files.map(observed).flatMap(({ format, seen }) => textIdKinds(format, seen)));
  const tables = [...new Set(files.map(tableOf))].map((name) => {
    const parts = files.filter((file) => tableOf(file) === name);
    const { table, notes } = tableFrom(name, parts, textIds, options);
    warnings.push(...notes);
    return table;
  });
  const choices = new Map(files.map(({ shape, choice }) => [shape, choice]));
  return { tables, files: validated.map(({ report }) => report), warnings, choices };
}

export function tableOf({ reading }: SniffedFile): string {
  return reading.table ?? '';
}

function tableFrom(
  name: string,
  parts: readonly SurveyedFile[],
  textIds: ReadonlySet<IdKind>,
  { timeZone, appendedTo }: ReadOptions,
): { table: ReadTable; notes: Reason[] } {
  const { schema, files, warnings } = isInputTable(name)
    ? inputColumns(name, parts.map(observed), textIds, appendedTo?.(name))
    : plainColumns(name, parts, appendedTo?.(name));
  const types = schema.map(({ type }) => type);
  const numbered = hasSeqColumn(name);
  const partitions: RowsRequest[] = [];
  const surveys: PieceSurvey[] = [];
  const read: ReadFile[] = [];
  let seq = 1;
  for (const [i, surveyed] of parts.entries()) {
    const { file, format, pieces } = surveyed;
    const { columns, decimalCommas } = files[i];
    read.push({ surveyed, columns, decimalCommas });
    for (const { range, survey } of pieces.filter((piece) => piece.survey.rows > 0)) {
      const { rows, kept } = survey;
      const piece = { file, range, format: { ...format, columns } };
      const allUtf8 = survey.undecodable.lines === 0;
      partitions.push({
        ...piece,
        types,
        decimalCommas,
        rows,
        allUtf8,
        kept,
        sessionTimeZone: timeZone,
        numbered,
        firstSeq: seq,
      });
      surveys.push(survey);
      seq += rows;
    }
  }
  const duplicates = countDuplicates(surveys.map(({ digests }) => digests));
  if (duplicates > 0 && parts.some(({ reading }) => reading.match && isEventLog(reading.match))) {
    warnings.push(phrase('{name}: kept {rows}.', { name, rows: counted(duplicates, 'duplicate row') }));
  }
  const without = surveys.reduce((sum, { withoutSession }) => sum + withoutSession, 0);
  const estimatedBytes = parts.reduce((sum, { file }) => sum + file.size, 0);
  const preferredExecutors = partitions.map(({ kept }) => kept?.executorId);
  const table: ReadTable = {
    name,
    source: { source: ROWS_SOURCE, schema, partitions, preferredExecutors, estimatedBytes },
    files: parts.map(({ file }) => file.name),
    rows: seq - 1,
    fileSources: describeFiles(read, timeZone),
    withoutSession: without === 0 ? undefined : without === seq - 1 ? 'all' : 'some',
    duplicates,
  };
  return { table, notes: warnings };
}

async function sniffAll(inputs: readonly InputFile[], options: SniffOptions): Promise<SniffedFile[]> {
  if (inputs.length === 0)
    throw new ShufflebookError('input', reason('NO_FILES', 'There are no files to import.'));
  inputs.forEach(checkInput);
  const sniffed: SniffedFile[] = [];
  for (const input of inputs) {
    const before = sniffed.length;
    const files = await expandInput(input, { signal: options.signal });
    for (const file of files) {
      throwIfStopped(options.signal);
      const found = await sniff(file, choiceFor(input, file), options);
      if (found?.questions.length) throw new OpenQuestion(found.questions[0]);
      if (found) sniffed.push(found);
    }
    if (sniffed.length === before && !mayBeEmpty(input, files.length))
      throw inputError(input.name, reason('EMPTY_FILE', 'it is empty.'));
  }
  if (sniffed.length === 0) throw inputError(inputs[0].name, reason('EMPTY_FILE', 'it is empty.'));
  return sniffed.sort(({ file: a }, { file: b }) => Number(a.name > b.name) - Number(a.name < b.name));
}

/** Spark leaves markers and empty part files, and a page hands them over with the rest of their folder. */
export function mayBeEmpty({ name, content }: InputFile, files: number): boolean {
  return !('path' in content) && (files === 0 || isPartFile(name));
}

/** Where there is a guess at a file's types, the executors keep its rows for the import. */
export async function surveyAll(
  files: readonly SniffedFile[],
  { pieceBytes, surveyor }: ReadOptions,
  guessFor: (file: SniffedFile) => TypeGuess | undefined = () => undefined,
): Promise<SurveyedFile[]> {
  const surveyed = await surveyFiles(files, pieceBytes, surveyor, guessFor);
  for (const [i, file] of surveyed.entries()) {
    const again = await revisedBySurvey(file);
    if (again) [surveyed[i]] = await surveyFiles([again], pieceBytes, surveyor, guessFor);
  }
  return surveyed;
}
