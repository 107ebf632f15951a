// A run's result is also kept as a document, so that a page can show it before any executor starts.
import { phrase, reasonsOf, worded, type Engine, type Json } from '../../engine';
import { analysisNamed, resultTableNamed, type ModuleName } from '../analyses/registry';
import type { TaskResult, ResultOptions } from './api';
import { readDocument, toDocument } from './documents';
import { readHistory } from './history';
import { fetchRows, partOf, type ResultRows } from './result-tables';

/** A reference to the rows in a result table, where they are too many to copy into the document. */
export interface LargeTable {
  readonly query: string;
  readonly timeZone: string;
  readonly count: number;
}

export interface StoredResult<Table = ResultRows | LargeTable> extends Omit<
  TaskResult,
  'tables' | 'columns'
> {
  readonly tables: Record<string, Table>;
}

export async function lastResult(
  engine: Engine,
  module: ModuleName,
  options?: ResultOptions,
): Promise<TaskResult | undefined> {
  analysisNamed(module);
  const { entries } = await readHistory(engine.catalog);
  const entry = entries.findLast((entry) => entry.module === module && entry.status === 'finished');
  return entry && taskResult(engine, entry.taskId, options);
}

export async function taskResult(
  engine: Engine,
  taskId: number,
  { detail = true }: ResultOptions = {},
): Promise<TaskResult | undefined> {
  const stored = await readDocument<StoredResult>(engine.catalog, resultKey(taskId));
  if (!stored) return undefined;
  const tables: Record<string, ResultRows> = {};
  const warnings = reasonsOf(stored, 'warnings');
  for (const [name, table] of Object.entries(stored.tables)) {
    if (!detail && (resultTableNamed(name)?.detail || 'query' in table)) continue;
    const rows = 'query' in table ? await readLarge(engine, name, table, taskId) : table;
    if (rows) tables[name] = rows;
    else warnings.push(phrase("{name} is left out: this task's rows are no longer in that table.", { name }));
  }
  return toTaskResult({ ...stored, ...worded({ warnings }) }, tables);
}

export function resultDocument(result: StoredResult): Record<string, Json> {
  return { [resultKey(result.taskId)]: toDocument(result) };
}

/** `read` has the rows of those of its tables that were asked for. */
export function toTaskResult(stored: StoredResult, read: Record<string, ResultRows>): TaskResult {
  const leftOut = Object.keys(stored.tables).filter((name) => !(name in read));
  const tables = Object.entries(read).map(([name, { columns, rows }]) => [
    name,
    rows.map((row) => Object.fromEntries(columns.map((column, i) => [column, row[i]]))),
  ]);
  const columns = Object.entries(read).map(([name, table]) => [name, table.columns]);
  return {
    ...stored,
    tables: Object.fromEntries(tables),
    columns: Object.fromEntries(columns),
    ...(leftOut.length > 0 && { leftOut }),
  };
}

async function readLarge(
  engine: Engine,
  name: string,
  { query, timeZone, count }: LargeTable,
  taskId: number,
): Promise<ResultRows | undefined> {
  const part = partOf(engine.catalog.tables(), name, taskId);
  if (!part) return undefined;
  const session = engine.session.newSession();
  try {
    session.settings.set('spark.sql.session.timeZone', timeZone);
    session.pin(part);
    const result = await fetchRows(session, name, query);
    return result.rows.length === count ? result : undefined;
  } finally {
    session.close();
  }
}

export function resultKey(taskId: number): string {
  return `tasks/result/${taskId}`;
}
