// From a mapping to the rule for each of the table's columns.
import type { EventKind } from '../contract/api';
import type { EventFormat, FileColumn, FieldPosition, RowFormat } from '../rows/format';
import { INPUT_TABLES, type InputColumn } from '../contract/input-tables';
import { findColumn, timeField } from './mapping';
import { EVENT_NAMES } from './names';
import { nameKey } from '../text/cells';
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

export function rowFormat(head: FileHead, match: Match): RowFormat {
  const { grid, layout } = match;
  const { timeZone = layout.timeZone ?? head.sessionTimeZone, keepAssets } = head.corrections;
  const columns = INPUT_TABLES[layout.table].columns.map((column) => fileColumn(head, match, column));
  const assetField = layout.assets && !keepAssets ? findColumn(grid.names, layout.assets) : undefined;
  return { ...formatWith(head, grid, columns), timeZone, assetField, events: eventFormat(head, match) };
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
  if (mapping.has(name)) return placed;
  if (name === 'page_id') return { ...placed, field: mapping.get('event') };
  if (!eventLog || !Object.hasOwn(EVENT_COLUMNS, name)) return placed;
  const [field, when] = EVENT_COLUMNS[name];
  return { ...placed, field: mapping.get(field), when };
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
