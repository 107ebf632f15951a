// CREATE, DROP and DESCRIBE DATABASE, and USE.
import type { Position } from '../../../core/errors';
import { reason } from '../../../core/reason';
import { didYouMean } from '../../../core/suggest';
import type { DatabaseStatement } from '../../../contract/catalog-statements';
import { analysisError } from '../../../sql/analyser/context';
import {
  databaseDocument,
  databaseNames,
  DEFAULT_DATABASE,
  findDatabase,
  tablesIn,
  type Database,
} from '../../../storage/databases';
import { CATALOG, databaseNamed, RESERVED_DATABASES, SYSTEM_DATABASE } from '../state/relations';
import type { ActiveStatement, SessionState } from '../state/statement';
import { listing, type Listing } from './listing';

type Command<K> = DatabaseStatement & { readonly kind: K };

export async function existingDatabase(
  name: string,
  position: Position,
  { runtime }: SessionState,
): Promise<Database> {
  if (name === SYSTEM_DATABASE) return { comment: 'What the cluster has done', properties: {} };
  const database = await findDatabase(runtime.catalog, name);
  if (database) return database;
  throw analysisError(
    position,
    reason('SCHEMA_NOT_FOUND', 'There is no database `{name}`.{suggestion}', {
      name,
      suggestion: didYouMean(name, await databaseNames(runtime.catalog)),
    }),
  );
}

export function createDatabase(
  command: Command<'create-database'>,
  { session, warnings }: ActiveStatement,
): Promise<void> {
  const { catalog } = session.runtime;
  const { comment, properties } = command;
  const name = databaseNamed(command.name.parts);
  const refuse = (code: string, template: string): Error =>
    analysisError(command.name.position, reason(code, template, { name }));
  return session.exclusively(async () => {
    if (!/^[\p{L}\p{N}_]+$/u.test(name))
      throw refuse(
        'INVALID_SCHEMA_OR_RELATION_NAME',
        '`{name}` cannot name a database. Use letters, digits and underscores.',
      );
    if ([...RESERVED_DATABASES, CATALOG].includes(name))
      throw refuse('RESERVED_DATABASE_NAME', 'The name `{name}` is reserved. Choose another.');
    if (await findDatabase(catalog, name)) {
      if (command.ifNotExists) return;
      throw refuse('SCHEMA_ALREADY_EXISTS', 'The database `{name}` already exists. Use IF NOT EXISTS.');
    }
    if (command.hasLocation) warnings.add('LOCATION has no effect here, since all tables are in one store.');
    await catalog.commit({ documents: databaseDocument(name, { comment, properties }) });
  });
}

export function dropDatabase(command: Command<'drop-database'>, { session }: ActiveStatement): Promise<void> {
  const { catalog } = session.runtime;
  const { position, parts } = command.name;
  const name = databaseNamed(parts);
  return session.exclusively(async () => {
    if ([...RESERVED_DATABASES, DEFAULT_DATABASE].includes(name))
      throw analysisError(
        position,
        reason('CANNOT_DROP_DATABASE', 'The database `{name}` cannot be dropped.', { name }),
      );
    if (command.ifExists && !(await findDatabase(catalog, name))) return;
    await existingDatabase(name, position, session);
    const drop = tablesIn(catalog.tables(), name).map((table) => table.name);
    if (drop.length > 0 && !command.cascade)
      throw analysisError(
        position,
        reason(
          'SCHEMA_NOT_EMPTY',
          'The database `{name}` still has `{table}`. CASCADE drops its tables and views too.',
          {
            name,
            table: drop[0],
          },
        ),
      );
    await catalog.commit({ drop, documents: databaseDocument(name) });
    for (const table of drop) session.caches.remove(table);
  });
}

export async function use(
  { name: { parts, position } }: Command<'use'>,
  { session }: ActiveStatement,
): Promise<void> {
  const name = databaseNamed(parts);
  // The only catalog is the current one already.
  if (name === CATALOG) return;
  await existingDatabase(name, position, session);
  session.relations.database = name;
}

export async function describeDatabase(
  command: Command<'describe-database'>,
  { session }: ActiveStatement,
): Promise<Listing> {
  const name = databaseNamed(command.name.parts);
  const { comment, properties } = await existingDatabase(name, command.name.position, session);
  const pairs = Object.entries(properties).map((pair) => `(${pair})`);
  return listing(
    ['info_name', 'info_value'],
    [
      ['Catalog Name', CATALOG],
      ['Namespace Name', name],
      ['Comment', comment],
      ...(command.extended ? [['Properties', pairs.length > 0 ? `(${pairs.sort().join(', ')})` : '']] : []),
    ],
  );
}
