// Release 0.1.0 stored only an action log's fixed columns.
import type { TableInfo } from '../../engine';
import { recordedSources, type FileSource } from './file-sources';
import { tableOrigin } from './summaries';

/** A table property: every row of the log was stored with its file's own columns. */
export const ALL_COLUMNS = 'shufflebook.allColumns';

export function mayLackColumns(table: TableInfo): boolean {
  if (table.name !== 'user_visit_action' || tableOrigin(table) !== 'imported') return false;
  return !table.properties[ALL_COLUMNS] && (recordedSources(table)?.sources.some(hadMore) ?? true);
}

/** An event log always has, and the course's layout only if it had further columns. */
function hadMore({ names, format: { columns } }: FileSource): boolean {
  const read = new Set(columns.flatMap(({ field, prefix, suffix }) => [field, prefix, suffix]));
  return columns.some(({ when }) => when) || names.some((_, at) => !read.has(at));
}
