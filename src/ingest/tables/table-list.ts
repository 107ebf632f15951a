import { typeName, type Engine } from '../../engine';
import type { TableSummary } from '../contract/api';
import { mayLackColumns } from './all-columns';
import { importedFiles, rowCount, tableOrigin, tableVersion } from './summaries';

export function tableSummaries(engine: Engine): TableSummary[] {
  return engine.catalog.tables().map((table) => ({
    name: table.name,
    columns: table.schema.map(({ name, type }) => ({ name, type: typeName(type) })),
    rows: rowCount(table),
    bytes: table.files.flatMap((file) => file.columnBytes).reduce((sum, bytes) => sum + bytes, 0),
    version: tableVersion(table),
    origin: tableOrigin(table),
    files: importedFiles(table),
    ...(mayLackColumns(table) && { mayLackColumns: true }),
  }));
}
