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
import {
  claimName,
  originProperties,
  quoteIdentifier,
  rowCount,
  tableOrigin,
  type RunOptions,
} from '../../ingest';
import type { Output } from '../script/analysis';
import { optionalColumns, outputShape, type RunShape } from '../script/program';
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
  /** The result itself, unless it is a large one. */
  readonly small?: ResultRows;
}

export async function writeOutput(
  engine: Engine,
  session: Session,
  output: Output,
  { taskId, ...shape }: RunShape & { taskId: number },
  options: RunOptions,
): Promise<WrittenOutput> {
  claimName(engine, output.table, 'result');
  const { columns, orderBy } = outputShape(output, shape);
  // A table keeps one schema, so an optional column that a run does not give is null.
  const optional = optionalColumns(output);
  const stored = [
    ...optional.map(({ name, type, givenBy }) =>
      shape[givenBy] ? name : `CAST(NULL AS ${type}) AS ${name}`,
    ),
    ...output.columns,
  ];
  // Most results are small: sorting them in one task spares ORDER BY's sampling pass, and gives one file.
  const order = orderBy.join(', ');
  const sortsFirst = order !== '' && !output.large;
  const rows = sql`
    SELECT CAST(:task_id AS BIGINT) AS task_id, ${stored.join(', ')}
    FROM (
      SELECT ${sortsFirst ? `/*+ ${output.scansLog ? 'REPARTITION' : 'COALESCE'}(1) */ ` : ''}* FROM ${output.view}
      ${sortsFirst ? `SORT BY ${order}` : ''}
    )`;
  const writing = {
    ...options,
    description: `Store ${output.table}`,
    properties: originProperties('result'),
  };
  // With the id as a parameter the text is the same for every run, and is parsed once.
  const written = await session.writeDraft(output.table, rows, {
    ...writing,
    parameters: { task_id: taskId },
  });
  const query = `SELECT task_id, ${columns.join(', ')} FROM ${output.table}${output.large ? ` ORDER BY ${order}` : ''}`;
  const small =
    output.large && rowCount(written) > 0
      ? undefined
      : await readSmall(engine, session, written, ['task_id', ...columns]);
  // A segment has its column's type in the result, and is text in the table, where other runs have other columns'.
  const fits = optional.every(({ type }, i) => typeName(written.schema[i + 1].type).toUpperCase() === type);
  if (fits) return { draft: written, query, small };
  const cast = optional.map(({ name, type }) => `CAST(${name} AS ${type}) AS ${name}`);
  const recast = `SELECT task_id, ${[...cast, ...output.columns].join(', ')} FROM ${output.table}`;
  return { draft: await session.writeDraft(output.table, recast, writing), query, small };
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
async function readSmall(
  engine: Engine,
  session: Session,
  { schema, files }: TableInfo,
  columns: readonly string[],
): Promise<ResultRows> {
  const batches = await Promise.all(files.map((file) => engine.readFile(schema, file)));
  const isShown = schema.map(({ name }) => columns.includes(name) || columns.includes(quoteIdentifier(name)));
  const shown = <T>(values: readonly T[]): T[] => values.filter((_, i) => isShown[i]);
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
