// What all of a file's rows show about its columns, so that no reading of a value is silent.
import { counted, listOf, phrase, type Reason } from '../../engine';
import { isSideTable } from '../contract/input-tables';
import { findColumn } from '../layouts/mapping';
import { listed } from '../layouts/notes';
import { allOwnColumns } from '../layouts/row-format';
import { amountMark } from '../rows/amounts';
import type { ColumnObservation } from '../rows/cell-reader';
import type { FileColumn, RowFormat } from '../rows/format';
import { SPELLINGS } from '../rows/times';
import { quoted } from '../text/cells';
import { amountsShown } from './log-columns';
import type { SurveyedFile } from './survey';

/** Not GA's visitor ids, which have ten digits after their dot. */
const FORMATTED_NUMBER = /^\d+([.,\s']\d{1,6})+$/;
const LOCAL_NUMBER_OR_DATE = /^-?\d+([., ]\d{3})*([., ]\d+)$|^\d\d?[./-]\d\d?[./-]\d\d/;

export function columnNotes(file: SurveyedFile): (Reason | undefined)[] {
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

function placeholderNote(
  columns: readonly { column: FileColumn; seen: readonly ColumnObservation[] }[],
): Reason | undefined {
  const counts = columns.flatMap(({ column: { name, content }, seen }) => {
    const number = total(seen, 'placeholders');
    const example = seen.find((each) => each.firstPlaceholder)?.firstPlaceholder;
    if (number === 0 || content.kind === 'amount') return [];
    const rows = counted(number, 'row');
    return [
      example
        ? phrase('{name} in {rows} ({example})', { name, rows, example: quoted(example) })
        : phrase('{name} in {rows}', { name, rows }),
    ];
  });
  return counts.length > 0
    ? phrase('read ids that mean "none" as missing: {counts}.', { counts: listOf(counts) })
    : undefined;
}

function fallbackNote(seen: readonly ColumnObservation[]): Reason | undefined {
  const number = total(seen, 'fallbacks');
  if (number === 0) return undefined;
  return phrase(
    'user_id is missing in {rows} with an anonymous id. There the user is the first who signs in with that id, or else the id itself.',
    { rows: counted(number, 'row') },
  );
}

function serialNote({ name }: FileColumn, seen: readonly ColumnObservation[]): Reason | undefined {
  if (!seen.some(({ spellings }) => spellings & SPELLINGS.serial)) return undefined;
  return phrase(
    "{name} holds numbers that were read as a spreadsheet's serial dates, in which 45292 is 2024-01-01.",
    { name },
  );
}

function amountNotes({ name }: FileColumn, seen: readonly ColumnObservation[], format: RowFormat): Reason[] {
  const notes: Reason[] = [];
  const text = seen.find(({ firstText }) => firstText)?.firstText;
  if (text)
    notes.push(
      phrase('{name} is left empty in {rows} where it is not a number, such as {text}.', {
        name,
        rows: counted(total(seen, 'texts'), 'row'),
        text: quoted(text),
      }),
    );
  const { comma, guessed } = amountMark(amountsShown(seen), format);
  if (guessed) {
    notes.push(
      phrase(
        'in {name}, a value such as {example} is read as 1299. If that is wrong, name the decimal mark.',
        { name, example: comma ? '1.299' : '1,299' },
      ),
    );
  }
  return notes;
}

function leaveOutNote({ choice, format, reading: { match } }: SurveyedFile): Reason | undefined {
  if (!match || isSideTable(match.layout.table)) return undefined;
  const own = new Set(allOwnColumns(match, format.columns).map(({ field }) => field));
  const others =
    choice.corrections?.leaveOut?.filter((column) => !own.has(findColumn(match.grid.names, column))) ?? [];
  if (others.length === 0) return undefined;
  return phrase(
    'could not leave out {others}: it has no such column, or that is stored as the field of its name.',
    { others: listed(others) },
  );
}

/** Says where a column is not what the user would expect. */
function columnWarning(
  { name, content, own }: FileColumn,
  seen: readonly ColumnObservation[],
): Reason | undefined {
  const first = (key: 'rounded' | 'listed' | 'firstText'): string | undefined =>
    seen.find((each) => each[key])?.[key];
  const [rounded, list, text] = [first('rounded'), first('listed'), first('firstText')];
  if (rounded) {
    return phrase(
      '{name} holds {rounded}, which looks like an id that a spreadsheet has turned into a rounded number. Its last digits are lost, so different ids may now be one. Export the ids as text.',
      { name, rounded: quoted(rounded) },
    );
  }
  if (list) return phrase('{name} holds {list}, which is read as several ids.', { name, list: quoted(list) });
  if (text === undefined) return undefined;
  const mostlyTyped = seen.reduce((lead, { typed, texts }) => lead + typed - texts, 0) > 0;
  const expected = 'id' in content ? phrase('a plain integer') : phrase('written as 1234.5 or 2019-07-17');
  const nearly =
    'id' in content
      ? FORMATTED_NUMBER.test(text) && text.split('.').length !== 4
      : LOCAL_NUMBER_OR_DATE.test(text);
  return mostlyTyped || (nearly && !own)
    ? phrase('{name} is read as text, since it holds {text}, which is not {expected}.', {
        name,
        text: quoted(text),
        expected,
      })
    : undefined;
}
