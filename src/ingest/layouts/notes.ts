// What was guessed about a file's columns, so that no guess is silent.
import { listOf, phrase, type Reason } from '../../engine';
import type { RowFormat } from '../rows/format';
import { INPUT_TABLES, isSideTable } from '../contract/input-tables';
import { quoted, nameKey } from '../text/cells';
import { timeField } from './mapping';
import type { FileHead, Match, Reading } from './reading';
import { isLineTotal } from './roles';
import { isEventLog } from './row-format';

const NAMES_SHOWN = 12;

export function readingNotes(head: FileHead, { grid, match, warning }: Reading, format: RowFormat): Reason[] {
  const { header, sample } = grid;
  const titled = header && head.corrections.headerLine === undefined && sample.records[0].line < header.line;
  const title = titled
    ? phrase('set aside the text above the header, which is on line {line}.', { line: header.line + 1 })
    : undefined;
  return [title, warning, ...(match ? mappingNotes(head, match, format) : [])].filter(
    (note) => note !== undefined,
  );
}

export function listed(names: readonly string[]): Reason {
  const shown = listOf(names.slice(0, NAMES_SHOWN).map(quoted));
  return names.length > NAMES_SHOWN
    ? phrase('{shown} and {more} more', { shown, more: names.length - NAMES_SHOWN })
    : shown;
}

export function takenAs(column: string, field: string): Reason {
  return phrase('{column} as {field}', { column: quoted(column), field });
}

/** The fields that are read, each with its column. */
export function usedMapping(
  { mapping }: Match,
  { columns, events }: RowFormat,
): [field: string, at: number][] {
  const used = new Set([
    events?.field,
    ...columns.flatMap(({ field, prefix, suffix, own }) => (own ? [] : [field, prefix, suffix])),
  ]);
  return [...mapping].filter(([, at]) => used.has(at));
}

function mappingNotes(head: FileHead, match: Match, format: RowFormat): Reason[] {
  const { grid, layout, mapping } = match;
  const guessed = 'requiredFields' in layout;
  const eventLog = isEventLog(match);
  const used = usedMapping(match, format);
  const notes: Reason[] = [];
  const renamed = used.filter(
    ([field, at]) => nameKey(field) !== nameKey(grid.names[at]) && !head.corrections.mapping?.[field],
  );
  if (guessed && renamed.length > 0) {
    notes.push(
      phrase('took {renamed}.', {
        renamed: listOf(renamed.map(([field, at]) => takenAs(grid.names[at], field))),
      }),
    );
  }
  const named = grid.sample.names ?? grid.header?.cells ?? [];
  const extra = named.filter((name, i) => name !== '' && !used.some(([, at]) => at === i));
  if (extra.length > 0 && isSideTable(layout.table)) {
    notes.push(
      phrase('left out the columns that {table} does not have: {extra}.', {
        table: layout.table,
        extra: listed(extra),
      }),
    );
  }
  const price = grid.names[mapping.get('price') ?? -1];
  if (isLineTotal(price)) {
    notes.push(
      mapping.has('quantity')
        ? phrase("{price} looks like a line's total, but as the price it is multiplied by the quantity.", {
            price: quoted(price),
          })
        : phrase("{price} counts as a line's total, so revenue is its sum, without a quantity.", {
            price: quoted(price),
          }),
    );
  }
  const absent = INPUT_TABLES[layout.table].columns.filter(
    ({ name, presence }) => !presence && !mapping.has(name),
  );
  if (!eventLog && absent.length > 0)
    notes.push(phrase('it has no column for {absent}.', { absent: listOf(absent.map(({ name }) => name)) }));
  if (eventLog && !mapping.has('event') && (mapping.has('product_id') || mapping.has('category_id'))) {
    notes.push(phrase('it has no event column, so every row counts as a click.'));
  }
  if (guessed && layout.table === 'user_visit_action' && !mapping.has('session_id')) {
    notes.push(
      phrase(
        'it has no session column, so the actions of each user are split into sessions at their pauses.',
      ),
    );
  }
  const time = mapping.get(timeField(layout.table));
  if (
    time !== undefined &&
    grid.rows.length > 0 &&
    grid.rows.every(
      ({ cells }) => /^[\d/.-]{5,10}$/.test(cells[time]) && !/^\d{9}|^\d{5}\./.test(cells[time]),
    )
  ) {
    notes.push(
      phrase('{name} has no time of day, so each row is at midnight.', { name: quoted(grid.names[time]) }),
    );
  }
  return notes;
}
