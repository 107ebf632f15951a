// A notebook with its tables, as one file.
import {
  phrase,
  reason,
  ShufflebookError,
  typeName,
  worded,
  type Engine,
  type Reason,
  type Worded,
} from '../../engine';
import { adoptTables, exclusively, rowCount, tableOrigin, type RunOptions } from '../../ingest';
import type { BundleSummary } from '../api';

function noSuchTable(table: string, where: Reason): ShufflebookError {
  return new ShufflebookError(
    'parameter',
    reason('TABLE_OR_VIEW_NOT_FOUND', 'There is no table `{table}` {where}.', { table, where }),
  );
}

export function makeBundle(
  engine: Engine,
  notebook: string,
  names: readonly string[],
  options: RunOptions = {},
): Promise<Blob> {
  const tables = [...new Set(names.map((name) => name.toLowerCase()))].map((name) => {
    const table = engine.catalog.table(name);
    if (!table || ['derived', 'result'].includes(tableOrigin(table)))
      throw noSuchTable(name, phrase('of yours'));
    return table;
  });
  const timeZone = engine.session.settings.get('spark.sql.session.timeZone');
  return engine.bundles.write({ notebook, timeZone, tables }, options.signal);
}

export async function readBundle(engine: Engine, bundle: Blob): Promise<BundleSummary> {
  const { notebook, timeZone, tables } = await engine.bundles.read(bundle);
  return {
    notebook,
    timeZone,
    tables: tables.map((table) => ({
      name: table.name,
      columns: table.schema.map(({ name, type }) => ({ name, type: typeName(type) })),
      rows: rowCount(table),
    })),
  };
}

export async function addBundle(
  engine: Engine,
  bundle: Blob,
  names: readonly string[],
  options: RunOptions = {},
): Promise<{ warnings: string[] } & Worded<'warnings'>> {
  const { tables } = await engine.bundles.read(bundle);
  const missing = names.find((name) => !tables.some((table) => table.name === name));
  if (missing !== undefined) throw noSuchTable(missing, phrase('in the bundle'));
  const warnings = await exclusively(engine, options.signal, () =>
    engine.bundles.unpack(bundle, names, (wanted) => adoptTables(engine, wanted, options), options.signal),
  );
  return worded({ warnings });
}
