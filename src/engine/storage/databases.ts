// A database is a document. Its tables are stored as `database.table`, with a property that tells them from a table
// of `default` that has a dot in its name. A bundle has no documents, so a table alone makes its database exist too.
import { ShufflebookError } from '../core/errors';
import { reason } from '../core/reason';
import type { Catalog, Documents, TableInfo } from '../contract/catalog';

export const DEFAULT_DATABASE = 'default';
const PREFIX = 'databases/';
const PROPERTY = 'shufflebook.database';
const FORMAT_VERSION = 1;

export type Database = { readonly comment: string; readonly properties: Readonly<Record<string, string>> };

/** Both in lower case. */
export interface QualifiedName {
  readonly database: string;
  readonly name: string;
}

/** The name by which the catalog knows the table. */
export function catalogName({ database, name }: QualifiedName): string {
  return database === DEFAULT_DATABASE ? name : `${database}.${name}`;
}

export function qualifiedName({ name, properties }: TableInfo): QualifiedName {
  const database = properties[PROPERTY];
  return database && name.startsWith(`${database}.`)
    ? { database, name: name.slice(database.length + 1) }
    : { database: DEFAULT_DATABASE, name };
}

export function withName(table: Omit<TableInfo, 'name'>, name: QualifiedName): TableInfo {
  const own = Object.entries(table.properties).filter(([key]) => key !== PROPERTY);
  if (name.database !== DEFAULT_DATABASE) own.push([PROPERTY, name.database]);
  return { ...table, name: catalogName(name), properties: Object.fromEntries(own) };
}

export function tablesIn(tables: readonly TableInfo[], database: string): TableInfo[] {
  return tables.filter((table) => qualifiedName(table).database === database);
}

export async function databaseNames(catalog: Catalog): Promise<string[]> {
  const made = (await catalog.documentKeys(PREFIX)).map((key) => key.slice(PREFIX.length));
  const inUse = catalog.tables().map((table) => qualifiedName(table).database);
  return [...new Set([DEFAULT_DATABASE, ...made, ...inUse])];
}

export async function findDatabase(catalog: Catalog, name: string): Promise<Database | undefined> {
  if (name === DEFAULT_DATABASE) return { comment: 'default database', properties: {} };
  const stored = (await catalog.document(PREFIX + name)) as (Database & { version: number }) | undefined;
  if (stored && stored.version > FORMAT_VERSION)
    throw new ShufflebookError(
      'storage',
      reason(
        'NEWER_FORMAT',
        'The database `{name}` was stored by a newer Shufflebook than this one. Reload to get the newer one.',
        { name },
      ),
    );
  return (
    stored ?? (tablesIn(catalog.tables(), name).length > 0 ? { comment: '', properties: {} } : undefined)
  );
}

/** Stores the database, or without one deletes it. */
export function databaseDocument(name: string, database?: Database): Documents {
  return { [PREFIX + name]: database && { version: FORMAT_VERSION, ...database } };
}
