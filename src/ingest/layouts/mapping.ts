// Which of a file's columns fills which field of an input table.
import { listOf, phrase, suggestion, type Reason } from '../../engine';
import type { Corrections, InputTable } from '../contract/api';
import { INPUT_TABLES } from '../contract/input-tables';
import { quoted, nameKey } from '../text/cells';
import type { SampleRecord } from '../text/sample';
import type { Layout } from './layouts';
import { FIELD_NAMES } from './names';
import { bestForRole, isLineTotal, isProductRole, nestedAs } from './roles';

/** A field's column, by position. */
export type Mapping = ReadonlyMap<string, number>;

export function fieldsOf(table: InputTable): string[] {
  return Object.keys(FIELD_NAMES[table]);
}

export function timeField(table: InputTable): string {
  return table === 'ad_log' ? 'time' : 'action_time';
}

/** `rows` are the file's first records, by which a column can turn out not to suit a role. */
export function mapColumns(
  layout: Layout,
  names: readonly string[],
  corrected: Corrections['mapping'] = {},
  rows: readonly SampleRecord[] = [],
): Mapping {
  const keys = names.map(nameKey);
  const mapping = new Map<string, number>();
  const fields = fieldsOf(layout.table);
  for (const field of fields) {
    const at = findColumn(names, corrected[field]);
    if (at >= 0) mapping.set(field, at);
  }
  const open = fields.filter((each) => !Object.hasOwn(corrected, each));
  for (const known of [layout.prefer ?? {}, FIELD_NAMES[layout.table]]) {
    for (const field of open.filter((each) => known[each] && !mapping.has(each))) {
      const wanted = known[field].split(' ').map(nameKey);
      const taken = [...mapping.values()];
      const isFree = (at: number): boolean => at >= 0 && !taken.includes(at);
      const named = wanted.map((key) => keys.indexOf(key)).filter(isFree);
      const at = isProductRole(layout.table, field)
        ? bestForRole(field, [...named, ...nestedAs(wanted, names).filter(isFree)], rows)
        : named.at(0);
      if (at !== undefined) mapping.set(field, at);
    }
  }
  if (open.includes('quantity') && isLineTotal(names[mapping.get('price') ?? -1])) mapping.delete('quantity');
  const anonymous = mapping.get('anonymous_id');
  if (anonymous !== undefined && !mapping.has('user_id') && open.includes('anonymous_id')) {
    mapping.delete('anonymous_id');
    if (open.includes('user_id')) mapping.set('user_id', anonymous);
  }
  const [time, date] = [timeField(layout.table), mapping.get('date')];
  if (date !== undefined && !mapping.has(time) && !Object.hasOwn(corrected, time)) mapping.set(time, date);
  return mapping;
}

/** By its exact name, its name in any case and spacing, or its number from 1. -1 if there is none. */
export function findColumn(names: readonly string[], column: string | null | undefined): number {
  if (column === null || column === undefined) return -1;
  if (names.includes(column)) return names.indexOf(column);
  const at = names.map(nameKey).indexOf(nameKey(column));
  return at < 0 && /^\d+$/.test(column) && Number(column) <= names.length ? Number(column) - 1 : at;
}

/** What keeps the file from being read as the table, if anything does. */
export function mappingProblem(
  table: InputTable,
  names: readonly string[],
  mapping: Mapping,
  corrected: Corrections['mapping'] = {},
): Reason | undefined {
  const shown = listOf(names.slice(0, 30).map(quoted));
  const columns =
    names.length > 30
      ? phrase('Its columns are {shown} and more.', { shown })
      : phrase('Its columns are {shown}.', { shown });
  for (const [field, column] of Object.entries(corrected)) {
    if (!fieldsOf(table).includes(field)) {
      return phrase('{table} has no field {field}.{hint}', {
        table,
        field: quoted(field),
        hint: suggestion(field, fieldsOf(table)),
      });
    }
    if (column !== null && !mapping.has(field))
      return phrase('it has no column {column}. {columns}', { column: quoted(column), columns });
  }
  const keys = names.map(nameKey);
  for (const [field, at] of mapping) {
    const optional = isProductRole(table, field) || field === 'anonymous_id';
    if (!optional && !Object.hasOwn(corrected, field) && keys.lastIndexOf(keys[at]) !== at) {
      return phrase('its header names {name} twice. Rename one, or choose one by its number.', {
        name: quoted(names[at]),
      });
    }
  }
  const lacking = essentials(table).filter((group) => !group.some((field) => mapping.has(field)));
  if (lacking.length === 0) return undefined;
  return phrase('it has no column for these fields of {table}: {lacking}. {columns}', {
    table,
    lacking: listOf(lacking.map((group) => listOf(group, 'EITHER'))),
    columns,
  });
}

function essentials(table: InputTable): string[][] {
  if (table === 'user_visit_action') return [['action_time'], ['session_id', 'user_id']];
  const { columns, role } = INPUT_TABLES[table];
  const required = columns.filter(({ presence }) => presence === 'required').map(({ name }) => [name]);
  return role === 'log' ? required : [...required, columns.slice(1).map(({ name }) => name)];
}
