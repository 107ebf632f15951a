// A result table holds the rows of every run that has not been deleted, partitioned by task_id.
import {
  rowsOf,
  toJson,
  typeName,
  type CatalogChange,
  type Engine,
  type Json,
  type QueryResult,
  type Session,
  type TableFile,
  type TableInfo,
} from '../../engine';
import { claimName, originProperties, tableOrigin, type RunOptions } from '../../ingest';
import type { Output } from '../script/analysis';
import { outputShape } from '../script/program';
import { sql } from '../script/sql-text';

const SET_ASIDE = /_until_task_\d+$/;

export interface ResultRows {
  readonly columns: string[];
  readonly rows: Json[][];
}

export interface WrittenOutput {
  /** This run's rows alone. */
  readonly draft: TableInfo;
  /** Reads them, with the columns and order of the result. */
  readonly query: string;
}

/** A table keeps one schema, so a run that ranks the whole range leaves the date null. */
function hasNullDate({ datedPerDay }: Output, perDay: boolean): boolean {
  return datedPerDay === true && !perDay;
}

export async function writeOutput(
  engine: Engine,
  session: Session,
  output: Output,
  { taskId, perDay }: { taskId: number; perDay: boolean },
  options: RunOptions,
): Promise<WrittenOutput> {
  claimName(engine, output.table, 'result');
  const { columns, orderBy } = outputShape(output, perDay);
  const stored = hasNullDate(output, perDay) ? ['CAST(NULL AS DATE) AS date', ...columns] : columns;
  // Most results are small: sorting them in one task spares ORDER BY's sampling pass, and gives one file.
  const order = orderBy.join(', ');
  const sortsFirst = order !== '' && !output.large;
  const rows = sql`
    SELECT CAST(:task_id AS BIGINT) AS task_id, ${stored.join(', ')}
    FROM (
      SELECT ${sortsFirst ? `/*+ ${output.scansLog ? 'REPARTITION' : 'COALESCE'}(1) */ ` : ''}* FROM ${output.view}
      ${sortsFirst ? `SORT BY ${order}` : ''}
    )`;
  const draft = await session.writeDraft(output.table, rows, {
    ...options,
    // The text is then the same for every run, and is parsed once.
    parameters: { task_id: taskId },
    description: `Store ${output.table}`,
    properties: originProperties('result'),
  });
  const query = `SELECT task_id, ${columns.join(', ')} FROM ${output.table}${output.large ? ` ORDER BY ${order}` : ''}`;
  return { draft, query };
}

export async function fetchRows(
  session: Session,
  table: string,
  query: string,
  options: RunOptions = {},
): Promise<ResultRows> {
  return inJson(session, await session.sql(query, { ...options, description: `Fetch ${table}` }));
}

/** A small result was written in order, so its files are read as they are, without a job. */
export async function readSmall(
  engine: Engine,
  session: Session,
  { schema, files }: TableInfo,
  output: Output,
  perDay: boolean,
): Promise<ResultRows> {
  const batches = await Promise.all(files.map((file) => engine.readFile(schema, file)));
  const undated = hasNullDate(output, perDay);
  const shown = <T>(values: readonly T[]): T[] =>
    values.filter((_, i) => !undated || schema[i].name !== 'date');
  return inJson(session, { schema: shown(schema), rows: batches.flat().flatMap(rowsOf).map(shown) });
}

export function inJson(session: Session, { schema, rows }: Pick<QueryResult, 'schema' | 'rows'>): ResultRows {
  const timeZone = session.settings.get('spark.sql.session.timeZone');
  return {
    columns: schema.map(({ name }) => name),
    rows: rows.map((row) => row.map((value, i) => toJson(value, schema[i].type, timeZone))),
  };
}

/** The stored table with a run's rows added. Earlier rows of other types move to a table of their own. */
export function withRun(
  tables: readonly TableInfo[],
  draft: TableInfo,
  taskId: number,
): { table: TableInfo; setAside?: TableInfo } {
  const added = draft.files.map((file) => ({ ...file, partitionValues: [BigInt(taskId)] }));
  const table = { ...draft, partitionBy: ['task_id'], files: added };
  const stored = tables.find(({ name }) => name === draft.name);
  if (!stored || stored.files.length === 0) return { table };
  if (columnsOf(stored) === columnsOf(draft))
    return { table: { ...table, files: [...stored.files, ...added] } };
  const newest = stored.files.reduce((most, file) => Math.max(most, runIdOf(file)), 0);
  return { table, setAside: { ...stored, name: `${stored.name}_until_task_${newest}` } };
}

export function withoutRun(tables: readonly TableInfo[], taskId: number): CatalogChange {
  const changed = holding(tables, taskId).map((table) => ({
    ...table,
    files: table.files.filter((file) => runIdOf(file) !== taskId),
  }));
  const spent = changed.filter(({ name, files }) => SET_ASIDE.test(name) && files.length === 0);
  return { put: changed.filter((table) => !spent.includes(table)), drop: spent.map(({ name }) => name) };
}

/** One run's rows of a result table, wherever they are now. */
export function partOf(tables: readonly TableInfo[], name: string, taskId: number): TableInfo | undefined {
  const table = holding(tables, taskId).find((table) => table.name.replace(SET_ASIDE, '') === name);
  return table && { ...table, name, files: table.files.filter((file) => runIdOf(file) === taskId) };
}

function holding(tables: readonly TableInfo[], taskId: number): TableInfo[] {
  return tables.filter(
    (table) =>
      tableOrigin(table) === 'result' &&
      table.partitionBy[0] === 'task_id' &&
      table.files.some((file) => runIdOf(file) === taskId),
  );
}

function runIdOf({ partitionValues: [id] }: TableFile): number {
  return Number(id);
}

function columnsOf({ schema }: TableInfo): string {
  return schema.map(({ name, type }) => `${name} ${typeName(type)}`).join();
}
