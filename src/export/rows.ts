import {
  throwIfStopped,
  rowsOf,
  ShufflebookError,
  splitStatements,
  toJson,
  reason,
  type Engine,
  type Schema,
  type TableInfo,
  type Value,
} from '../engine';
import type { RunOptions } from '../ingest';
import { csvLines } from './csv';

/** A stored table, or SQL whose last statement gives the rows. The statements before it are not run. */
export type ExportSource = { readonly table: string } | { readonly query: string };

export type ExportFormat = 'csv' | 'parquet';

type Rows = readonly (readonly Value[])[];

const PIECE_ROWS = 100_000;
/** Without it Excel reads UTF-8 in the system's code page. */
const BYTE_ORDER_MARK = '\uFEFF';

async function* tableRows(engine: Engine, table: TableInfo): AsyncIterable<Rows> {
  const letGo = engine.catalog.hold(table.files.map(({ fileId }) => fileId));
  try {
    for (const file of table.files) yield* (await engine.readFile(table.schema, file)).map(rowsOf);
  } finally {
    letGo();
  }
}

async function* inPieces(all: AsyncIterable<Rows> | Rows[], signal?: AbortSignal): AsyncIterable<Rows> {
  for await (const rows of all) {
    for (let at = 0; at < rows.length; at += PIECE_ROWS) {
      throwIfStopped(signal);
      yield rows.slice(at, at + PIECE_ROWS);
    }
  }
}

export function tablePieces(engine: Engine, table: TableInfo, signal?: AbortSignal): AsyncIterable<Rows> {
  return inPieces(tableRows(engine, table), signal);
}

async function open(
  engine: Engine,
  source: ExportSource,
  { signal, group }: RunOptions,
): Promise<[Schema, AsyncIterable<Rows>]> {
  if ('table' in source) {
    const table = engine.catalog.table(source.table);
    if (!table)
      throw new ShufflebookError(
        'parameter',
        reason('TABLE_OR_VIEW_NOT_FOUND', 'There is no stored table named {table}.', { table: source.table }),
      );
    return [table.schema, tablePieces(engine, table, signal)];
  }
  const last = splitStatements(source.query).at(-1);
  const result = last && (await engine.session.sql(last.text, { signal, group }));
  if (!result?.schema.length)
    throw new ShufflebookError(
      'parameter',
      reason('NOTHING_TO_EXPORT', 'The statement has no result to export.'),
    );
  return [result.schema, inPieces([result.rows], signal)];
}

async function csvFile(schema: Schema, pieces: AsyncIterable<Rows>, timeZone: string): Promise<Blob> {
  const parts = [new Blob([BYTE_ORDER_MARK, csvLines([schema.map(({ name }) => name)])])];
  for await (const rows of pieces) {
    const cells = rows.map((row) => row.map((value, i) => toJson(value, schema[i].type, timeZone)));
    parts.push(new Blob([csvLines(cells)]));
  }
  return new Blob(parts, { type: 'text/csv' });
}

export async function exportRows(
  engine: Engine,
  source: ExportSource,
  format: ExportFormat,
  options: RunOptions = {},
): Promise<Blob> {
  if (format !== 'csv' && format !== 'parquet') {
    throw new ShufflebookError(
      'parameter',
      reason('INVALID_ARGUMENT', 'The format must be csv or parquet, but got {format}.', {
        format: String(format),
      }),
    );
  }
  const [schema, pieces] = await open(engine, source, options);
  if (format === 'parquet') return (await import('./parquet')).parquetFile(schema, pieces);
  return csvFile(schema, pieces, engine.session.settings.get('spark.sql.session.timeZone'));
}
