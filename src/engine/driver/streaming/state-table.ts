// A stream's state is tables of sums. A batch appends a few files, and compaction merges them afterwards.
import { BIGINT, type Field } from '../../core/types';
import type { Session } from '../session/api';
import type { QueryOptions } from '../../contract/query';
import type { TableFile, TableInfo } from '../../contract/catalog';

export interface StateTable {
  readonly name: string;
  readonly keys: readonly Field[];
  /** BIGINT columns. Rows with equal keys mean the same as one row with their sums. */
  readonly sums: readonly string[];
  /** A key that is a date or a whole number. */
  readonly partitionBy?: string;
  /** Partitions further than this below the greatest are dropped. */
  readonly horizon?: number;
}

const FILES_BEFORE_MERGING = 8;
const FEWEST_MERGED = 4;
/** A merge is one task, and must fit an executor. */
const MOST_MERGED_ROWS = 2_000_000;

export function emptyTable(state: StateTable, properties: TableInfo['properties']): TableInfo {
  return {
    name: state.name,
    schema: [...state.keys, ...state.sums.map((name) => ({ name, type: BIGINT }))],
    partitionBy: state.partitionBy ? [state.partitionBy] : [],
    files: [],
    properties,
  };
}

export function partitionOf(file: TableFile): number {
  return Number(file.partitionValues[0] ?? 0);
}

/** The table's next version, with the view's rows added. The files that it has already are not touched. */
export async function appended(
  session: Session,
  state: StateTable,
  table: TableInfo,
  view: string,
  options: QueryOptions,
): Promise<TableInfo> {
  const columns = table.schema.map(({ name }) => name).join(', ');
  const draft = await session.writeDraft(`${table.name}_added`, `SELECT ${columns} FROM ${view}`, {
    ...options,
    description: `Add to ${table.name}`,
    partitionBy: table.partitionBy,
  });
  const files = [...table.files, ...draft.files.filter(({ rows }) => rows > 0)];
  const newest = files.reduce((most, file) => Math.max(most, partitionOf(file)), -Infinity);
  return {
    ...table,
    files: files.filter((file) => newest - partitionOf(file) <= (state.horizon ?? Infinity)),
  };
}

/**
 * The smallest files of the partition that has most. A large file joins in only once the smaller ones add up
 * to it, so a row is rewritten a logarithmic number of times.
 */
function filesToMerge(table: TableInfo): TableFile[] {
  const partitions = new Map<number, TableFile[]>();
  for (const file of table.files) {
    if (file.rows > MOST_MERGED_ROWS / FEWEST_MERGED) continue;
    const files = partitions.get(partitionOf(file)) ?? [];
    files.push(file);
    partitions.set(partitionOf(file), files);
  }
  const [fullest = []] = [...partitions.values()].sort((a, b) => b.length - a.length);
  if (fullest.length < FILES_BEFORE_MERGING) return [];
  const chosen: TableFile[] = [];
  let rows = 0;
  for (const file of fullest.sort((a, b) => a.rows - b.rows)) {
    if (chosen.length >= FEWEST_MERGED && file.rows > Math.min(rows, MOST_MERGED_ROWS - rows)) break;
    chosen.push(file);
    rows += file.rows;
  }
  return chosen;
}

/** The same sums in fewer files, or nothing if the table has few already. */
export async function compacted(
  session: Session,
  state: StateTable,
  table: TableInfo,
  options: QueryOptions,
): Promise<TableInfo | undefined> {
  const files = filesToMerge(table);
  if (files.length === 0) return undefined;
  session.defineTable({ ...table, name: `${table.name}_small`, files });
  session.settings.set('spark.sql.files.maxRecordsPerFile', String(MOST_MERGED_ROWS));
  const keys = state.keys.map(({ name }) => name).join(', ');
  const merged = await session.writeDraft(
    `${table.name}_merged`,
    `SELECT ${keys}, ${state.sums.map((name) => `sum(${name}) AS ${name}`).join(', ')}
     FROM (SELECT /*+ COALESCE(1) */ * FROM ${table.name}_small)
     GROUP BY ${keys}`,
    { ...options, description: `Compact ${table.name}`, partitionBy: table.partitionBy },
  );
  return { ...table, files: [...table.files.filter((file) => !files.includes(file)), ...merged.files] };
}
