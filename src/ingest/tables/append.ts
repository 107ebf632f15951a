// Which stored table new rows are appended to, and how many of them it has already.
import {
  phrase,
  typeName,
  type DataType,
  type Engine,
  type Reason,
  type Schema,
  type Session,
  type TableInfo,
} from '../../engine';
import type { ImportMode, ImportOptions, RunOptions } from '../contract/api';
import { quoteIdentifier } from '../contract/sql-text';
import { textIdsOf } from './id-types';
import { incomingRows, type IncomingTable } from './incoming-rows';
import { idColumn, inputSchema, isInputTable, isSideTable } from '../contract/input-tables';
import { tableOrigin } from './summaries';

export function modeOf(name: string, mode: ImportOptions['mode'] = 'replace'): ImportMode {
  if (typeof mode === 'string') return mode;
  return Object.entries(mode).find(([table]) => table.toLowerCase() === name)?.[1] ?? 'replace';
}

/** The table that rows for this name are appended to. Demo data is replaced instead. */
export function appendTarget(
  engine: Engine,
  name: string,
  mode: ImportOptions['mode'],
): TableInfo | undefined {
  const table = modeOf(name, mode) === 'append' ? engine.catalog.table(name) : undefined;
  return table && tableOrigin(table) !== 'generated' ? table : undefined;
}

export function widenedNote(table: string, column: string, from: DataType, to: DataType): Reason {
  return phrase('{table}: {column} changes from {from} to {to}, to hold the new rows.', {
    table,
    column,
    from: typeName(from),
    to: typeName(to),
  });
}

export async function overlapIfAppended(
  engine: Engine,
  table: IncomingTable,
  options: RunOptions,
): Promise<number | undefined> {
  const { name, source } = table;
  const stored = appendTarget(engine, name, 'append');
  if (!stored) return undefined;
  const textIds = isInputTable(name) ? [source, stored].flatMap(({ schema }) => textIdsOf(name, schema)) : [];
  const session = engine.session.newSession();
  try {
    const { held = '', added } = await incomingRows(session, table, stored, new Set(textIds), options);
    return await countOverlap(session, name, source.schema, { held, added }, options);
  } finally {
    session.close();
  }
}

/** Two queries with the same columns. */
export interface OverlapSides {
  readonly held: string;
  readonly added: string;
}

/** How many added rows equal one that is held, as when two exports overlap. Nothing if maps prevent it. */
export async function countOverlap(
  session: Session,
  table: string,
  schema: Schema,
  { held, added }: OverlapSides,
  options: RunOptions,
): Promise<number | undefined> {
  const compared = comparedColumns(table, schema);
  if (compared.some(({ type }) => hasMap(type))) return undefined;
  const run = async (query: string): Promise<readonly unknown[]> =>
    (await session.sql(query, { ...options, description: `Compare the new rows of ${table} with the old` }))
      .rows[0];
  const time = isInputTable(table) && compared.find(({ type }) => type.kind === 'timestamp')?.name;
  let within = '';
  if (time) {
    // New rows usually overlap little of a long log's time range, so only stored rows in their range are shuffled.
    const [first, last] = await run(
      `SELECT unix_micros(min(${time})), unix_micros(max(${time})) FROM (${added})`,
    );
    if (first === null) return 0;
    within = `WHERE unix_micros(${time}) BETWEEN ${String(first)} AND ${String(last)}`;
    const [near] = await run(`SELECT count(*) FROM (${held}) ${within}`);
    if (near === 0n) return 0;
  }
  const columns = compared.map(({ name }, i) => `${quoteIdentifier(name)} AS c${i}`).join(', ');
  const [overlap] = await run(
    `SELECT sum(added) FROM (
       SELECT sum(is_new) AS added
       FROM (SELECT ${columns}, 0 AS is_new FROM (${held}) ${within} UNION ALL SELECT ${columns}, 1 FROM (${added}))
       GROUP BY ${compared.map((_, i) => `c${i}`).join(', ')}
       HAVING min(is_new) = 0)`,
  );
  return Number(overlap ?? 0);
}

/** A log's `seq` differs by design, its `date` may have been counted in another zone, and its own columns may be new. */
function comparedColumns(table: string, schema: Schema): Schema {
  if (!isInputTable(table)) return schema;
  const isSide = isSideTable(table);
  return inputSchema(table).filter(({ name }) =>
    isSide ? name === idColumn(table) : name !== 'seq' && name !== 'date',
  );
}

function hasMap(type: Schema[number]['type']): boolean {
  if (type.kind === 'array') return hasMap(type.element);
  return type.kind === 'struct' ? type.fields.some((field) => hasMap(field.type)) : type.kind === 'map';
}
