// A kind of id has one type in all input tables: BIGINT if all its values are plain integers, otherwise STRING.
// A plain integer and its text map to each other exactly, so a stored table can be cast either way without loss.
import type { Engine, Schema, Session, TableInfo } from '../../engine';
import type { InputTable, RunOptions } from '../contract/api';
import {
  ID_KINDS,
  INPUT_TABLE_NAMES,
  INPUT_TABLES,
  inputSchema,
  type IdKind,
} from '../contract/input-tables';

export type StoredInput = TableInfo & { readonly name: InputTable };

/** The kinds of id that a schema holds as STRING. */
export function textIdsOf(table: InputTable, schema: Schema): IdKind[] {
  return INPUT_TABLES[table].columns.flatMap(({ name, content }) =>
    content.kind === 'id' && schema.some((field) => field.name === name && field.type.kind === 'string')
      ? [content.id]
      : [],
  );
}

/** The kinds that must be STRING: those already known to, and those with other values in a table that stays. */
export async function settleTextIds(
  session: Session,
  known: readonly IdKind[],
  kept: readonly StoredInput[],
  options: RunOptions,
): Promise<Set<IdKind>> {
  const textIds = new Set(known);
  for (const table of kept) {
    for (const kind of textIdsOf(table.name, table.schema)) {
      if (!textIds.has(kind) && (await holdsText(session, table, kind, options))) textIds.add(kind);
    }
  }
  return new Set(ID_KINDS.filter((kind) => textIds.has(kind)));
}

async function holdsText(
  session: Session,
  table: StoredInput,
  kind: IdKind,
  options: RunOptions,
): Promise<boolean> {
  const ids = INPUT_TABLES[table.name].columns.flatMap(({ name, content }) => {
    if (!('id' in content) || content.id !== kind) return [];
    if (!table.schema.some((field) => field.name === name)) return [];
    return [
      `SELECT ${content.kind === 'id' ? name : `explode(split(${name}, ','))`} AS id FROM ${table.name}`,
    ];
  });
  const { rows } = await session.sql(
    `SELECT count(id)
     FROM (${ids.join(' UNION ALL ')})
     WHERE NOT (CAST(try_cast(id AS BIGINT) AS STRING) <=> id)`,
    { ...options, description: `Check the ${kind} ids of ${table.name}` },
  );
  return rows[0][0] !== 0n;
}

/** By column, the casts that give a table's ids their settled types. */
export function idCasts(
  table: InputTable,
  schema: Schema,
  textIds: ReadonlySet<IdKind>,
): Map<string, string> {
  const held = textIdsOf(table, schema);
  const wanted = inputSchema(table, textIds);
  const casts = new Map<string, string>();
  INPUT_TABLES[table].columns.forEach(({ name, content }, i) => {
    if (content.kind === 'id' && held.includes(content.id) !== textIds.has(content.id)) {
      casts.set(name, `CAST(${name} AS ${wanted[i].type.kind})`);
    }
  });
  return casts;
}

/** The type that each kind of id has in the stored input tables. */
export function storedIdTypes({ catalog }: Engine): Record<IdKind, 'BIGINT' | 'STRING'> {
  const text = INPUT_TABLE_NAMES.flatMap((table) => textIdsOf(table, catalog.table(table)?.schema ?? []));
  const types = ID_KINDS.map((kind) => [kind, text.includes(kind) ? 'STRING' : 'BIGINT']);
  return Object.fromEntries(types) as Record<IdKind, 'BIGINT' | 'STRING'>;
}
