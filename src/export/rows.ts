import {
  counted,
  reason,
  rowsOf,
  ShufflebookError,
  splitStatements,
  throwIfStopped,
  toJson,
  typeName,
  type Engine,
  type Schema,
  type TableInfo,
  type Value,
} from '../engine';
import type { RunOptions } from '../ingest';
import { csvFile } from './csv';
import { fitsWorkbook, MOST_VALUES, type Sheet, type SheetColumn, type SheetRows } from './sheet';
import { parseFormat, type Formats } from './value-format';

/** A stored table, or SQL whose last statement gives the rows. The statements before it are not run. */
export type ExportSource = { readonly table: string } | { readonly query: string };

export type ExportFormat = 'csv' | 'parquet';

export interface ExportOptions extends RunOptions {
  /** For a workbook: the formats of columns, such as `{ rate: 'percent:1' }`. The others are guessed. */
  readonly formats?: Formats;
}

type Rows = readonly (readonly Value[])[];

const PIECE_ROWS = 100_000;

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

export async function* asJson(
  schema: Schema,
  pieces: AsyncIterable<Rows>,
  timeZone: string,
): AsyncIterable<SheetRows> {
  for await (const rows of pieces)
    yield rows.map((row) => row.map((value, i) => toJson(value, schema[i].type, timeZone)));
}

/** All the rows, unless they are too many for a workbook. */
export async function sheetOf(
  name: string,
  columns: readonly SheetColumn[],
  pieces: AsyncIterable<SheetRows> | Iterable<SheetRows>,
): Promise<Sheet> {
  let rows: SheetRows = [];
  for await (const piece of pieces) {
    rows = rows.concat(piece);
    if (fitsWorkbook(rows.length, columns.length)) continue;
    throw new ShufflebookError(
      'parameter',
      reason(
        'TOO_LARGE_FOR_XLSX',
        'A workbook holds 1,048,575 rows and {values} here, and this has more. Download CSV.',
        {
          values: counted(MOST_VALUES, 'value'),
        },
      ),
    );
  }
  return { name, columns, rows };
}

export async function exportRows(
  engine: Engine,
  source: ExportSource,
  format: ExportFormat | 'xlsx',
  options: ExportOptions = {},
): Promise<Blob> {
  if (!['csv', 'parquet', 'xlsx'].includes(format)) {
    throw new ShufflebookError(
      'parameter',
      reason('INVALID_ARGUMENT', 'The format must be csv, parquet or xlsx, but got {format}.', {
        format: String(format),
      }),
    );
  }
  const [schema, pieces] = await open(engine, source, options);
  if (format === 'parquet') return (await import('./parquet')).parquetFile(schema, pieces);
  const rows = asJson(schema, pieces, engine.session.settings.get('spark.sql.session.timeZone'));
  const columns = schema.map(({ name, type }) => ({
    name,
    type: typeName(type),
    format: parseFormat(options.formats?.[name]),
  }));
  if (format === 'csv') return csvFile(columns, rows);
  const sheet = await sheetOf('table' in source ? source.table : 'Result', columns, rows);
  return (await import('./xlsx')).xlsxFile([sheet]);
}
