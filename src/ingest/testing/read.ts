// The reading side of an import, with the executors' work done in place.
import { reasonText, rowsOf, toJson, typeName, type Json } from '../../engine';
import type { FileReport, InputFile } from '../contract/api';
import { extraColumns, isInputTable } from '../contract/input-tables';
import { ingestSources, ROWS_SOURCE, surveyPiece, type RowsRequest } from '../reading/piece-sources';
import { readTables } from '../reading/read-tables';

interface Options {
  readonly pieceBytes?: number;
  readonly timeZone?: string;
}

export interface ReadTable {
  readonly name: string;
  readonly types: Record<string, string>;
  readonly rows: Json[][];
  /** The rows by column name, without their missing values, and without a log's roles and own columns. */
  readonly records: Record<string, Json>[];
  /** Those roles and own columns, likewise. */
  readonly extras: Record<string, Json>[];
  readonly files: FileReport[];
  readonly warnings: string[];
}

/** The first table that the files give. Times are shown in UTC. */
export async function readAll(
  inputs: readonly InputFile[],
  { pieceBytes = 1 << 20, timeZone = 'UTC' }: Options = {},
): Promise<ReadTable> {
  const { tables, files, warnings } = await readTables(inputs, {
    timeZone,
    surveyor: (pieces) => Promise.all(pieces.map(surveyPiece)),
    pieceBytes: () => pieceBytes,
  });
  const [{ name, source }] = tables;
  const { schema } = source;
  const rows: Json[][] = [];
  for (const request of source.partitions) {
    for await (const batch of ingestSources[ROWS_SOURCE](request as RowsRequest)) {
      for (const row of rowsOf(batch)) rows.push(row.map((value, i) => toJson(value, schema[i].type, 'UTC')));
    }
  }
  const types = Object.fromEntries(schema.map((field) => [field.name, typeName(field.type)]));
  const extra = isInputTable(name) ? extraColumns(name, schema) : [];
  const [records, extras] = [false, true].map((wanted) =>
    rows.map((row) =>
      Object.fromEntries(
        row.flatMap((value, i) =>
          value !== null && extra.includes(schema[i]) === wanted ? [[schema[i].name, value]] : [],
        ),
      ),
    ),
  );
  return {
    name,
    types,
    rows,
    records,
    extras,
    files,
    warnings: warnings.map((warning) => reasonText(warning)),
  };
}

export function read(
  content: BlobPart,
  options: Options & Partial<Omit<InputFile, 'content'>> = {},
): Promise<ReadTable> {
  const { name = 'file.txt', table, corrections } = options;
  return readAll([{ name, table, corrections, content: new Blob([content]) }], options);
}
