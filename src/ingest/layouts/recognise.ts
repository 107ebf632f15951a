// Decides from a file's first lines which table it holds, and in which columns.
import { listOf, phrase, translatable, type Reason } from '../../engine';
import type { InputTable, Question } from '../contract/api';
import { question } from '../contract/question';
import { isInputTable } from '../contract/input-tables';
import { quoted } from '../text/cells';
import { delimiterName } from '../text/sample';
import { dataInHeader, guessColumns } from './by-values';
import { LAYOUTS, NAMED_LAYOUTS, type Layout, type NamedLayout } from './layouts';
import { mappingProblem } from './mapping';
import {
  isOfLayout,
  matchesSignature,
  hasOtherHeader,
  headedGrids,
  matchByPosition,
  matchOf,
  readSample,
} from './match-layout';
import { plainGrid, plainReading, tableNameOf, valueInHeader } from './plain-table';
import { unnamedGrid, type Grid, type FileHead, type Match, type Reading } from './reading';
import { rowFormat } from './row-format';

export function recognise(head: FileHead, table: string | undefined): Reading {
  if (table === undefined) return recogniseTable(head);
  return isInputTable(table) ? readAsInput(head, table) : readAsPlain(head, table);
}

function recogniseTable(head: FileHead): Reading {
  const grids = headedGrids(head);
  const headed = byMarks(head, LAYOUTS, grids) ?? byRequiredFields(head, grids);
  if (headed) return readingOf(head, headed);

  const fitting = byPosition(head, LAYOUTS).filter(mostlyFits);
  const signed = fitting.filter(({ layout, grid }) => matchesSignature(layout, grid));
  const guessed = evidentLog(head, fitting);
  // An ad log's signature is little more than its time.
  if (signed.length === 1 && !(guessed && signed[0].layout.table === 'ad_log'))
    return readingOf(head, signed[0]);
  const stem = tableNameOf(head.name);
  const open = signed.length > 0 ? signed : fitting.filter(({ layout }) => layout.fileName);
  const hinted = open.filter(({ layout }) => layout.fileName?.test(stem));
  if (hinted.length === 1) return readingOf(head, hinted[0]);
  if (isInputTable(stem)) return readAsInput(head, stem);

  if (guessed) return guessed;

  const grid = plainGrid(head);
  const { names, width, regular, records } = head.regular;
  const tabular = width > 1 && regular > records.length / 2;
  if (
    names ||
    head.corrections.headerLine !== undefined ||
    (grid.header && tabular && !valueInHeader(grid) && !dataInHeader(grid))
  ) {
    const warning = phrase(
      'its columns are not those of an input table, so it is now the plain table `{stem}`, for SQL only.',
      { stem },
    );
    return plainReading(head, grid, stem, warning);
  }
  const tables = [...new Set(open.map(({ layout }) => layout.table))];
  const cause =
    tables.length > 0
      ? phrase('its content does not show whether it is {tables}. Add a header, or name its table.', {
          tables: listOf(tables, 'EITHER'),
        })
      : phrase('it is not an action log or another input table, nor a table with a header. {head}', {
          head: firstLine(head),
        });
  return asking(head, 'table', cause);
}

function readAsInput(head: FileHead, table: InputTable): Reading {
  const layouts = LAYOUTS.filter((layout) => layout.table === table);
  const named = NAMED_LAYOUTS.filter((layout) => layout.table === table)[0];
  const grids = headedGrids(head);
  const problem = ({ grid, mapping }: Match): Reason | undefined =>
    mappingProblem(table, grid.names, mapping, head.corrections.mapping);
  // Numbers in the user's mapping fit any line, so they do not show that it is a header.
  const bare = { ...head, corrections: { ...head.corrections, mapping: undefined } };
  const isHeader = (grid: Grid): boolean =>
    matchOf(bare, named, grid).mapping.size > 0 ||
    grid.header?.line === plainGrid(head).header?.line ||
    Object.values(head.corrections.mapping ?? {}).some(
      (column) => column !== null && grid.names.includes(column),
    );
  const byNames = grids
    .map((grid) => matchOf(head, named, grid))
    .filter((match) => !problem(match) && isHeader(match.grid));
  const headed =
    byMarks(head, layouts, grids) ?? byNames.find(({ grid }) => isTabular(grid)) ?? byNames.at(0);
  if (headed) return readingOf(head, headed);

  const placed = byPosition(head, layouts).filter(
    ({ layout, grid }) => layout.fileName ?? matchesSignature(layout, grid),
  );
  const fitting = placed.filter(mostlyFits);
  const signed = fitting.filter(({ layout, grid }) => matchesSignature(layout, grid));
  const best = [signed, fitting].find((some) => some.length > 0) ?? [];
  if (best.length === 1) return { ...readingOf(head, best[0]), warning: otherTableWarning(head, best[0]) };

  const unknown = table === 'user_visit_action' && placed.every(({ fitting }) => fitting === 0);
  const guessed = unknown ? byValues(head) : undefined;
  const plain = plainGrid(head);
  const hasHeader =
    plain.sample.names ??
    (plain.header &&
      plain.width > 1 &&
      (head.corrections.headerLine || !(valueInHeader(plain) ?? dataInHeader(plain))));
  const match = matchOf(head, named, hasHeader ? plain : unnamedGrid(head, head.regular));
  if (guessed && problem(match)) return guessed;
  if (hasHeader || head.corrections.mapping) return readingOf(head, match);
  // Reading the file as the closest layout gives errors that say which lines do not fit, and why.
  const closest = placed.sort((a, b) => b.fitting - a.fitting).at(0);
  if (best.length === 0 && closest) return readingOf(head, closest);
  const widths = layouts[0].orders?.map(({ length }) => length).sort((a, b) => a - b);
  const cause =
    best.length > 1
      ? phrase('it has no header, and its lines fit more than one order of the columns of {table}.', {
          table,
        })
      : phrase('without a header, a line of {table} has {widths} fields ({order}).', {
          table,
          widths: listOf(widths ?? [], 'EITHER'),
          order: listOf(layouts[0].orders?.[0] ?? []),
        });
  return {
    grid: match.grid,
    table,
    match,
    question: question('mapping', head.name, listOf([cause, firstLine(head)], 'SENTENCES')),
  };
}

function readAsPlain(head: FileHead, table: string): Reading {
  const grid = plainGrid(head);
  if (grid.sample.names || head.corrections.headerLine !== undefined) return plainReading(head, grid, table);
  if (!grid.header) {
    return {
      ...asking(
        head,
        'headerLine',
        phrase('a plain table needs a header that names its columns. {head}', { head: firstLine(head) }),
      ),
      table,
    };
  }
  const data = dataInHeader(grid);
  if (data) {
    const cause = phrase(
      'a plain table needs a header, and line {line} looks like data: it holds {data}, as the lines below it do.',
      { line: grid.header.line + 1, data: quoted(data) },
    );
    return { ...asking(head, 'headerLine', cause), table };
  }
  const value = valueInHeader(grid);
  const warning = value
    ? phrase('line {line} was taken as the header, though it holds {value}.', {
        line: grid.header.line + 1,
        value: quoted(value),
      })
    : undefined;
  return plainReading(head, grid, table, warning);
}

function byMarks(head: FileHead, layouts: readonly Layout[], grids: readonly Grid[]): Match | undefined {
  for (const grid of grids) {
    const layout = layouts.find((each) => isOfLayout(each, grid));
    if (layout) return matchOf(head, layout, grid);
  }
  return undefined;
}

/** Names such as `type` and `date` are common, so the values must fit too. */
function byRequiredFields(head: FileHead, grids: readonly Grid[]): Match | undefined {
  const matches = ({ requiredFields }: NamedLayout, match: Match): boolean =>
    requiredFields.every((group) => group.some((field) => match.mapping.has(field))) &&
    readSample(rowFormat(head, match), match.grid.rows).fitting >= match.grid.rows.length / 2;
  for (const grid of grids.filter(isTabular)) {
    const layout = NAMED_LAYOUTS.find((each) => matches(each, matchOf(head, each, grid)));
    if (layout) return matchOf(head, layout, grid);
  }
  return undefined;
}

/** A time and an id alone could as well be a table of orders, and `click` could be an ad log's event. */
function evidentLog(head: FileHead, fitting: readonly Match[]): Reading | undefined {
  const reading = byValues(head);
  const [event, page] = ['event', 'page_id'].map((field) => reading?.match?.mapping.get(field));
  const ownEvent = event !== undefined && !fitting.some(({ mapping }) => mapping.get('event') === event);
  return ownEvent || page !== undefined ? reading : undefined;
}

/** An action log without a header, as far as its values tell its columns. It asks about the rest. */
function byValues(head: FileHead): Reading | undefined {
  const { regular, samples, corrections } = head;
  if (regular.names ?? corrections.headerLine) return undefined;
  const spaced = samples.filter(({ delimiter }) => delimiter === ' ');
  for (const grid of [regular, ...spaced].map((sample) => unnamedGrid(head, sample))) {
    const guess = grid.width > 1 && grid.rows.length > 0 && isTabular(grid) && guessColumns(grid);
    if (!guess) continue;
    const found = Object.entries(guess.fields).sort(([, a], [, b]) => a - b);
    const prefer = Object.fromEntries(found.map(([field, at]) => [field, grid.names[at]]));
    const match = matchOf(
      head,
      { name: translatable('By column values'), table: 'user_visit_action', prefer },
      grid,
    );
    const taken = found
      .filter(([field, at]) => match.mapping.get(field) === at && !corrections.mapping?.[field])
      .map(([field, at]) => phrase('column {at} as {field}', { at: at + 1, field }));
    const warning = phrase('it has no header. Going by their values, took {taken}.', {
      taken: listOf(taken),
    });
    const reading = readingOf(head, match);
    if (!reading.question || corrections.mapping) return taken.length > 0 ? { ...reading, warning } : reading;
    const choices = guess.undecided.map((at) => `${at + 1} (${quoted(grid.rows[0].cells[at])})`);
    const cause =
      choices.length > 0
        ? phrase(
            'it has no header, and its values do not show which column is user_id or session_id: it could be {choices}.',
            { choices: listOf(choices, 'EITHER') },
          )
        : phrase('it has no header, and its values do not show which column is user_id or session_id.');
    return { ...reading, warning, question: question('mapping', head.name, cause) };
  }
  return undefined;
}

function isTabular({ rows, sample, header }: Grid): boolean {
  return 2 * rows.length >= sample.records.filter(({ line }) => line > (header?.line ?? -1)).length;
}

function byPosition(head: FileHead, layouts: readonly Layout[]): (Match & { fitting: number })[] {
  const { headerLine } = head.corrections;
  if (headerLine) return [];
  return layouts
    .flatMap((layout) => matchByPosition(head, layout) ?? [])
    .filter((match) => headerLine === 0 || !hasOtherHeader(match));
}

function mostlyFits({ fitting, grid }: Match & { fitting: number }): boolean {
  return 2 * fitting >= grid.sample.records.length;
}

function readingOf(head: FileHead, match: Match): Reading {
  const { grid, layout, mapping } = match;
  const problem = mappingProblem(layout.table, grid.names, mapping, head.corrections.mapping);
  return {
    grid,
    table: layout.table,
    match,
    question: problem ? question('mapping', head.name, problem) : undefined,
  };
}

function otherTableWarning(head: FileHead, { layout, grid }: Match): Reason | undefined {
  if (matchesSignature(layout, grid)) return undefined;
  const other = byPosition(head, LAYOUTS).find(
    (match) => mostlyFits(match) && matchesSignature(match.layout, match.grid),
  );
  return (
    other &&
    phrase('it was read as {table}, but looks like {other}.', {
      table: layout.table,
      other: other.layout.table,
    })
  );
}

function asking(head: FileHead, about: Question['about'], cause: Reason): Reading {
  return { grid: unnamedGrid(head, head.regular), question: question(about, head.name, cause) };
}

function firstLine({ regular }: FileHead): Reason {
  const [record] = regular.records;
  if (!record) return phrase('Its first lines hold no values.');
  const { cells, line } = record;
  const found = { line: line + 1, start: quoted(cells.join(regular.delimiter || ' ')), count: cells.length };
  if (cells.length === 1) return phrase('Line {line} starts with {start}.', found);
  return regular.delimiter
    ? phrase('Line {line} starts with {start} and has {count} fields, separated by {separator}.', {
        ...found,
        separator: delimiterName(regular.delimiter),
      })
    : phrase('Line {line} starts with {start} and has {count} fields.', found);
}
