// The column by which `breakdown` splits a result.
import { phrase, suggestion, typeName } from '../../engine';
import { quoteIdentifier } from '../../ingest';
import { parameterError, theParameter } from '../parameters/errors';
import type { Script } from '../script/script';

const TABLES = ['user_visit_action', 'user_info'] as const;
const NESTED = ['array', 'map', 'struct'];

export interface Segment {
  readonly table: (typeof TABLES)[number];
  /** As the table spells it. `event` is a column of every log. */
  readonly column: string;
}

/** A name that both tables have means the log's column. `user_info.NAME` means the other. */
export function segmentNamed({ context }: Script, name: string): Segment {
  const columns = TABLES.flatMap((table) => context.columnsOf(table).map((field) => ({ table, field })));
  const wanted = name.replace(/^`(.*)`$/s, '$1');
  const found =
    columns.find(({ field }) => field.name.toLowerCase() === wanted.toLowerCase()) ??
    columns.find(({ table, field }) => `${table}.${field.name}`.toLowerCase() === wanted.toLowerCase());
  const parameter = theParameter('breakdown');
  if (found && NESTED.includes(found.field.type.kind)) {
    throw parameterError(
      'INVALID_PARAMETER_VALUE',
      '{parameter} must be a column of plain values, but {name} is of type {type}.',
      { parameter, name: quoteIdentifier(found.field.name), type: typeName(found.field.type) },
    );
  }
  if (found) return { table: found.table, column: found.field.name };
  // Without a log the run fails anyway, and says so.
  if (wanted.toLowerCase() === 'event' || !context.hasTable(TABLES[0]))
    return { table: TABLES[0], column: 'event' };
  throw parameterError(
    'UNKNOWN_COLUMN',
    '{parameter} names `{name}`, which is no column of {tables}.{hint}',
    {
      parameter,
      name: wanted,
      tables: context.hasTable('user_info') ? phrase('the log or of user_info') : phrase('the log'),
      hint: suggestion(wanted, ['event', ...columns.map(({ field }) => field.name)]),
    },
  );
}
