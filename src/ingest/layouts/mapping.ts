// Which of a file's columns fills which field of an input table.
import { didYouMean } from '../../engine';
import type { Corrections, InputTable } from '../contract/api';
import { INPUT_TABLES } from '../contract/input-tables';
import { quoted, nameKey } from '../text/cells';
import type { Layout } from './layouts';
import { FIELD_NAMES } from './names';

/** A field's column, by position. */
export type Mapping = ReadonlyMap<string, number>;

export function fieldsOf(table: InputTable): string[] {
  return Object.keys(FIELD_NAMES[table]);
}

export function timeField(table: InputTable): string {
  return table === 'ad_log' ? 'time' : 'action_time';
}

export function mapColumns(
  layout: Layout,
  names: readonly string[],
  corrected: Corrections['mapping'] = {},
): Mapping {
  const keys = names.map(nameKey);
  const mapping = new Map<string, number>();
  const fields = fieldsOf(layout.table);
  for (const field of fields) {
    const at = findColumn(names, corrected[field]);
    if (at >= 0) mapping.set(field, at);
  }
  for (const field of fields.filter((each) => !Object.hasOwn(corrected, each))) {
    const taken = [...mapping.values()];
    const at = `${layout.prefer?.[field] ?? ''} ${FIELD_NAMES[layout.table][field]}`
      .trim()
      .split(' ')
      .map((name) => keys.indexOf(nameKey(name)))
      .find((found) => found >= 0 && !taken.includes(found));
    if (at !== undefined) mapping.set(field, at);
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
): string | undefined {
  const columns = `Its columns are ${names.slice(0, 30).map(quoted).join(', ')}${names.length > 30 ? ' and more' : ''}.`;
  for (const [field, column] of Object.entries(corrected)) {
    if (!fieldsOf(table).includes(field)) {
      return `${table} has no field ${quoted(field)}.${didYouMean(field, fieldsOf(table))}`;
    }
    if (column !== null && !mapping.has(field)) return `it has no column ${quoted(column)}. ${columns}`;
  }
  const keys = names.map(nameKey);
  for (const [field, at] of mapping) {
    if (!Object.hasOwn(corrected, field) && keys.lastIndexOf(keys[at]) !== at) {
      return `its header names ${quoted(names[at])} twice. Rename one, or choose one by its number.`;
    }
  }
  const lacking = essentials(table).filter((group) => !group.some((field) => mapping.has(field)));
  if (lacking.length === 0) return undefined;
  return `it has no column for these fields of ${table}: ${lacking.map((group) => group.join(' or ')).join(', ')}. ${columns}`;
}

function essentials(table: InputTable): string[][] {
  if (table === 'user_visit_action') return [['action_time'], ['session_id', 'user_id']];
  const { columns, role } = INPUT_TABLES[table];
  const required = columns.filter(({ presence }) => presence === 'required').map(({ name }) => [name]);
  return role === 'log' ? required : [...required, columns.slice(1).map(({ name }) => name)];
}
