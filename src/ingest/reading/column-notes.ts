// What all of a file's rows show about its columns, so that no reading of a value is silent.
import { isSideTable } from '../contract/input-tables';
import { findColumn } from '../layouts/mapping';
import { listed } from '../layouts/notes';
import { allOwnColumns } from '../layouts/row-format';
import { amountMark } from '../rows/amounts';
import type { ColumnObservation } from '../rows/cell-reader';
import type { FileColumn, RowFormat } from '../rows/format';
import { SPELLINGS } from '../rows/times';
import { count, quoted } from '../text/cells';
import { amountsShown } from './log-columns';
import type { SurveyedFile } from './survey';

/** Not GA's visitor ids, which have ten digits after their dot. */
const FORMATTED_NUMBER = /^\d+([.,\s']\d{1,6})+$/;
const LOCAL_NUMBER_OR_DATE = /^-?\d+([., ]\d{3})*([., ]\d+)$|^\d\d?[./-]\d\d?[./-]\d\d/;

export function columnNotes(file: SurveyedFile): (string | undefined)[] {
  const { format, pieces } = file;
  const columns = format.columns.map((column, i) => ({
    column,
    seen: pieces.map(({ survey }) => survey.columns[i]),
  }));
  const filling = new Set(format.columns.filter(({ own }) => !own).map(({ field }) => field));
  return [
    placeholderNote(columns),
    ...columns.flatMap(({ column, seen }) => {
      if (column.content.kind === 'amount') return amountNotes(column, seen, format);
      return column.own && filling.has(column.field)
        ? []
        : [fallbackNote(seen), serialNote(column, seen), columnWarning(column, seen)];
    }),
    leaveOutNote(file),
  ];
}

function total(seen: readonly ColumnObservation[], key: 'placeholders' | 'fallbacks' | 'texts'): number {
  return seen.reduce((sum, each) => sum + each[key], 0);
}

function rows(number: number): string {
  return `${count(number)} ${number === 1 ? 'row' : 'rows'}`;
}

function placeholderNote(
  columns: readonly { column: FileColumn; seen: readonly ColumnObservation[] }[],
): string | undefined {
  const counts = columns.flatMap(({ column: { name, content }, seen }) => {
    const number = total(seen, 'placeholders');
    const example = seen.find((each) => each.firstPlaceholder)?.firstPlaceholder;
    if (number === 0 || content.kind === 'amount') return [];
    return [`${name} in ${rows(number)}${example ? ` (${quoted(example)})` : ''}`];
  });
  return counts.length > 0 ? `read ids that mean "none" as missing: ${counts.join(', ')}.` : undefined;
}

function fallbackNote(seen: readonly ColumnObservation[]): string | undefined {
  const number = total(seen, 'fallbacks');
  if (number === 0) return undefined;
  return `user_id is missing in ${rows(number)} with an anonymous id. There the user is the first who signs in with that id, or else the id itself.`;
}

function serialNote({ name }: FileColumn, seen: readonly ColumnObservation[]): string | undefined {
  if (!seen.some(({ spellings }) => spellings & SPELLINGS.serial)) return undefined;
  return `${name} holds numbers that were read as a spreadsheet's serial dates, in which 45292 is 2024-01-01.`;
}

function amountNotes({ name }: FileColumn, seen: readonly ColumnObservation[], format: RowFormat): string[] {
  const notes: string[] = [];
  const text = seen.find(({ firstText }) => firstText)?.firstText;
  if (text)
    notes.push(
      `${name} is left empty in ${rows(total(seen, 'texts'))} where it is not a number, such as ${quoted(text)}.`,
    );
  const { comma, guessed } = amountMark(amountsShown(seen), format);
  if (guessed) {
    notes.push(
      `in ${name}, a value such as ${comma ? '1.299' : '1,299'} is read as 1299. If that is wrong, name the decimal mark.`,
    );
  }
  return notes;
}

function leaveOutNote({ choice, format, reading: { match } }: SurveyedFile): string | undefined {
  if (!match || isSideTable(match.layout.table)) return undefined;
  const own = new Set(allOwnColumns(match, format.columns).map(({ field }) => field));
  const others =
    choice.corrections?.leaveOut?.filter((column) => !own.has(findColumn(match.grid.names, column))) ?? [];
  if (others.length === 0) return undefined;
  return `could not leave out ${listed(others)}: it has no such column, or that is stored as the field of its name.`;
}

/** Says where a column is not what the user would expect. */
function columnWarning(
  { name, content, own }: FileColumn,
  seen: readonly ColumnObservation[],
): string | undefined {
  const first = (key: 'rounded' | 'listed' | 'firstText'): string | undefined =>
    seen.find((each) => each[key])?.[key];
  const [rounded, list, text] = [first('rounded'), first('listed'), first('firstText')];
  if (rounded) {
    return (
      `${name} holds ${quoted(rounded)}, which looks like an id that a spreadsheet has turned into a rounded ` +
      'number. Its last digits are lost, so different ids may now be one. Export the ids as text.'
    );
  }
  if (list) return `${name} holds ${quoted(list)}, which is read as several ids.`;
  if (text === undefined) return undefined;
  const mostlyTyped = seen.reduce((lead, { typed, texts }) => lead + typed - texts, 0) > 0;
  const expected = 'id' in content ? 'a plain integer' : 'written as 1234.5 or 2019-07-17';
  const nearly =
    'id' in content
      ? FORMATTED_NUMBER.test(text) && text.split('.').length !== 4
      : LOCAL_NUMBER_OR_DATE.test(text);
  return mostlyTyped || (nearly && !own)
    ? `${name} is read as text, since it holds ${quoted(text)}, which is not ${expected}.`
    : undefined;
}
