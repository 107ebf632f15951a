// From a mapping to the rule for each of the table's columns.
import type { DataType } from '../../engine';
import type { EventKind } from '../contract/api';
import type { EventFormat, FileColumn, FieldPosition, RowFormat } from '../rows/format';
import { INPUT_TABLES, isSideTable, ROLE_COLUMNS, type InputColumn } from '../contract/input-tables';
import { isFullUrl } from '../rows/url-path';
import { findColumn, timeField } from './mapping';
import { EVENT_NAMES } from './names';
import { nameKey } from '../text/cells';
import { ownColumns, withoutLeftOut, type OwnFileColumn } from './own-columns';
import { AMOUNT_ROLES } from './roles';
import type { Grid, FileHead, Match } from './reading';

/** The action log's columns that an event's category and product go to. */
const EVENT_COLUMNS: Readonly<Record<string, readonly [field: string, when: EventKind]>> = {
  click_category_id: ['category_id', 'click'],
  click_product_id: ['product_id', 'click'],
  order_category_ids: ['category_id', 'order'],
  order_product_ids: ['product_id', 'order'],
  pay_category_ids: ['category_id', 'pay'],
  pay_product_ids: ['product_id', 'pay'],
};

const CLOCK = /^([上下]午 ?)?\d\d?:\d\d(:\d\d([.,]\d+)?)?( ?[ap]m)?$/i;

/** Whether the file has an event in each row, rather than the course's columns for clicks, orders and payments. */
export function isEventLog({ layout, mapping }: Match): boolean {
  return (
    layout.table === 'user_visit_action' && !Object.keys(EVENT_COLUMNS).some((name) => mapping.has(name))
  );
}

export function formatWith(head: FileHead, grid: Grid, columns: readonly FileColumn[]): RowFormat {
  const { dateOrder, decimalMark, timeZone = head.sessionTimeZone } = head.corrections;
  const { width, constants, header, sample } = grid;
  const semicolons = sample.delimiter === ';';
  return { width, constants, header: header?.cells, columns, dateOrder, decimalMark, timeZone, semicolons };
}

/** `types` are those that the file declares for its columns. */
export function rowFormat(head: FileHead, match: Match, types?: readonly DataType[]): RowFormat {
  const { grid, layout } = match;
  const { timeZone = layout.timeZone ?? head.sessionTimeZone, keepAssets, leaveOut } = head.corrections;
  const filled = [
    ...INPUT_TABLES[layout.table].columns.map((column) =>
      withPlaceholders(fileColumn(head, match, column), match),
    ),
    ...roleColumns(head, match),
  ];
  const columns = [...filled, ...withoutLeftOut(allOwnColumns(match, filled, types), grid, leaveOut)];
  const assetField = layout.assets && !keepAssets ? findColumn(grid.names, layout.assets) : undefined;
  return { ...formatWith(head, grid, columns), timeZone, assetField, events: eventFormat(head, match) };
}

/** With those that are left out. */
export function allOwnColumns(
  match: Match,
  columns: readonly FileColumn[],
  types?: readonly DataType[],
): OwnFileColumn[] {
  if (isSideTable(match.layout.table)) return [];
  return ownColumns(
    match,
    columns.filter(({ own }) => !own),
    isEventLog(match),
    types,
  );
}

function roleColumns(head: FileHead, match: Match): FileColumn[] {
  const { grid, layout, mapping } = match;
  if (layout.table !== 'user_visit_action') return [];
  const eventLog = isEventLog(match);
  return ROLE_COLUMNS.flatMap((name): FileColumn[] => {
    const field = mapping.get(name === 'is_payment' ? 'event' : name);
    if (field === undefined) return [];
    if (name === 'is_payment') return eventLog ? [{ name, field, content: { kind: 'payment' } }] : [];
    // Beside the course's columns, one named `type` or `action` need not be the event.
    if (
      name === 'event' &&
      !eventLog &&
      nameKey(grid.names[field]) !== name &&
      !head.corrections.mapping?.event
    )
      return [];
    if (AMOUNT_ROLES.includes(name))
      return [{ name, field, content: { kind: 'amount' }, placeholders: 'value' }];
    const text = { name, ...placeOf(head, match, name), content: { kind: 'text' } } as const;
    return [name === 'anonymous_id' ? { ...text, placeholders: 'visitor' } : text];
  });
}

function withPlaceholders(column: FileColumn, { mapping }: Match): FileColumn {
  const { name, content } = column;
  if (name === 'session_id' || name === 'user_id') return { ...column, placeholders: 'visitor' };
  const isEvent = name === 'page_id' && !mapping.has(name);
  return 'id' in content && !isEvent ? { ...column, placeholders: 'value' } : column;
}

function fileColumn(head: FileHead, match: Match, column: InputColumn): FileColumn {
  const { layout, mapping } = match;
  const { name } = column;
  const placed = { ...column, ...placeOf(head, match, name) };
  if (layout.table !== 'user_visit_action') return placed;
  const eventLog = isEventLog(match);
  if (name === 'date') {
    const own = mapping.has('date') && (!eventLog || head.corrections.mapping?.date);
    return own ? placed : { name, content: { kind: 'day' }, field: undefined };
  }
  if (name === 'session_id' && (eventLog || !mapping.has(name))) return { ...placed, presence: undefined };
  if (name === 'user_id' && mapping.has('anonymous_id')) {
    const fallback = placeOf(head, match, 'anonymous_id');
    return mapping.has(name) ? { ...placed, fallback } : { ...placed, ...fallback };
  }
  if (name === 'page_id' && holdsUrls(match)) return { ...placed, urlPath: true };
  if (mapping.has(name)) return placed;
  if (name === 'page_id') return { ...placed, field: mapping.get('event') };
  if (!eventLog || !Object.hasOwn(EVENT_COLUMNS, name)) return placed;
  const [field, when] = EVENT_COLUMNS[name];
  return { ...placed, field: mapping.get(field), when };
}

/** A file's own `page_id` stays as it is, since no other column would keep its URLs. */
function holdsUrls({ grid, layout, mapping }: Match): boolean {
  const at = mapping.get('page_id');
  if (at === undefined) return false;
  if (nameKey(grid.names[at]) === 'pageid') return layout.coalesce?.page_id !== undefined;
  return grid.rows.some(({ cells }) => isFullUrl(cells[at] ?? ''));
}

function placeOf(head: FileHead, { grid, layout, mapping }: Match, name: string): FieldPosition {
  const field = mapping.get(name);
  if (field === undefined) return { field };
  const join = head.corrections.mapping?.[name] ? undefined : layout.joins?.[name];
  if (join && 'prefix' in join) return { field, prefix: findColumn(grid.names, join.prefix) };
  if (join) return { field, suffix: findColumn(grid.names, join.suffix) };
  const date = mapping.get('date');
  if (name !== timeField(layout.table) || date === undefined) return { field };
  const clocks = grid.rows.filter(({ cells }) => CLOCK.test(cells[field] ?? ''));
  return clocks.length > grid.rows.length / 2 ? { field: date, suffix: field } : { field };
}

function eventFormat(head: FileHead, match: Match): EventFormat | undefined {
  const { layout, mapping } = match;
  const field = mapping.get('event');
  if (field === undefined || (layout.table === 'user_visit_action' && !isEventLog(match))) return undefined;
  const usual = Object.entries(EVENT_NAMES[layout.table] ?? {}).flatMap(([kind, names]) =>
    names.split(' ').map((name) => [name, kind as EventKind] as const),
  );
  const all = [
    ...usual,
    ...Object.entries(layout.events ?? {}),
    ...Object.entries(head.corrections.events ?? {}),
  ];
  return { field, kinds: all.map(([name, kind]) => [nameKey(name), kind]) };
}
