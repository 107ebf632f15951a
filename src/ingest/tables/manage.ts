import {
  phrase,
  qualifiedName,
  reason,
  ShufflebookError,
  typeName,
  type Engine,
  type Reason,
  type Schema,
  type TableInfo,
} from '../../engine';
import type { InputTable } from '../contract/api';
import { isNamed, isTableName } from '../contract/sql-text';
import { exclusively } from './exclusive';
import { textIdsOf } from './id-types';
import { hasSeqColumn, inputSchema, isInputTable } from '../contract/input-tables';
import { isLayoutTable } from './session-layout';
import { storeAsInput } from './store';
import { tableOrigin } from './summaries';

export function dropTable(engine: Engine, name: string): Promise<void> {
  return exclusively(engine, undefined, () =>
    engine.catalog.commit({ drop: withLayoutTables(engine, storedTable(engine, name)) }),
  );
}

export function renameTable(engine: Engine, from: string, to: string): Promise<void> {
  return exclusively(engine, undefined, async () => {
    const table = storedTable(engine, from);
    const name = to.toLowerCase();
    if (name === table.name) return;
    const obstacle = renameObstacle(engine, table, name);
    if (obstacle)
      throw new ShufflebookError(
        'parameter',
        reason('CANNOT_RENAME_TABLE', 'Cannot rename `{name}` to `{to}`: {obstacle}', {
          name: table.name,
          to,
          obstacle,
        }),
      );
    if (isInputTable(name)) return storeAsInput(engine, table, name);
    await engine.catalog.commit({ put: [{ ...table, name }], drop: withLayoutTables(engine, table) });
  });
}

function renameObstacle(engine: Engine, table: TableInfo, name: string): Reason | undefined {
  if (['derived', 'result'].includes(tableOrigin(table)))
    return phrase('Shufflebook writes that table itself.');
  // A name may start with the table's own database. Without one, the table moves to `default`.
  if (!isTableName(qualifiedName({ ...table, name }).name))
    return phrase('use letters, digits and underscores.');
  const namesake = engine.catalog.table(name);
  // As in an import, demo data may be replaced.
  if (namesake && tableOrigin(namesake) !== 'generated') return phrase('a table has that name.');
  if (isLayoutTable(name)) return phrase('Shufflebook writes a table of that name itself.');
  if (isInputTable(name) && !hasColumnsOf(name, table))
    return phrase(
      'the analyses read that table, and this one has other columns. Import a file as it instead.',
    );
  return undefined;
}

function hasColumnsOf(input: InputTable, { schema }: TableInfo): boolean {
  const spelled = (columns: Schema): string =>
    columns.map(({ name, type }) => `${name} ${typeName(type)}`).join();
  const fixed = inputSchema(input, new Set(textIdsOf(input, schema)));
  return (
    spelled(hasSeqColumn(input) ? schema.slice(0, fixed.length) : schema) === spelled(fixed) &&
    !schema.some(isNamed('session_key'))
  );
}

function storedTable(engine: Engine, name: string): TableInfo {
  const table = engine.catalog.table(name.toLowerCase());
  if (!table)
    throw new ShufflebookError(
      'parameter',
      reason('TABLE_OR_VIEW_NOT_FOUND', 'There is no table `{name}`.', { name }),
    );
  return table;
}

function withLayoutTables(engine: Engine, { name }: TableInfo): string[] {
  const isCopy = (table: TableInfo): boolean => isLayoutTable(table.name) && tableOrigin(table) === 'derived';
  const copies = name === 'user_visit_action' ? engine.catalog.tables().filter(isCopy) : [];
  return [name, ...copies.map((copy) => copy.name)];
}
