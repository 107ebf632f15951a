// An event export with its nested values as columns, be it JSON, Parquet, Arrow or delimited text with JSON in it.
import { phrase, reason, type DataType } from '../../engine';
import type { Container, RecordChunk } from '../contract/container';
import { inputError, type SourceFile } from '../contract/source-file';
import { LF } from '../text/ascii';
import { cellText } from '../text/cells';
import { isUtf8 } from '../text/code-pages';
import { RecordScanner, type Dialect } from '../text/records';
import { delimitedText } from '../text/scanner';
import { chunksOf, columnsOf, sampleOf, type FlatChunk, type FlatRecord } from './json/columns';
import { flatJson, type JsonPiece } from './json/json';
import { Unnester, type Unnesting } from './json/unnest';
import { joinBytes } from './streams/bytes';
import { MAX_RECORD_BYTES, utf8Chunks, type TextRange } from './streams/lines';
import { SAMPLE_RECORDS } from './streams/records';
import { readTyped, type TypedPiece } from './typed/typed';

/** A whole file: a quoted cell may hold line ends, so it cannot be cut without being read. */
export interface DelimitedPiece extends TextRange, Dialect {
  readonly kind: 'text';
  /** The lines up to the end of the header. */
  readonly skip: number;
}

export interface UnnestedPiece {
  readonly kind: 'unnested';
  readonly packed: JsonPiece | TypedPiece | DelimitedPiece;
  readonly types?: readonly DataType[];
  readonly rules: Unnesting;
}

type Packed = Pick<Container, 'pieces' | 'types' | 'rows' | 'warnings'>;

export async function openUnnested(
  file: SourceFile,
  { pieces: parts, types, rows, warnings }: Packed,
  rules: Unnesting,
): Promise<Container> {
  const pieces = (parts as UnnestedPiece['packed'][]).map((packed): UnnestedPiece => ({
    kind: 'unnested',
    packed,
    types,
    rules,
  }));
  const records: FlatRecord[] = [];
  for await (const chunk of unnested(file, pieces[0])) {
    for (const record of chunk.records) records.push(record);
    if (records.length >= SAMPLE_RECORDS) break;
  }
  const columns = columnsOf(file, records);
  const unnestedFrom = pieces[0].packed.kind;
  return { kind: 'json', unnestedFrom, columns, sample: sampleOf(records, columns), pieces, rows, warnings };
}

export function readUnnested(
  file: SourceFile,
  piece: UnnestedPiece,
  columns: readonly string[],
): AsyncIterable<RecordChunk> {
  return chunksOf(file, unnested(file, piece), columns);
}

async function* unnested(file: SourceFile, piece: UnnestedPiece): AsyncIterable<FlatChunk> {
  const unnester = new Unnester(piece.rules);
  const opened = (record: FlatRecord): FlatRecord => {
    if ('code' in record.rows) return record;
    const rows = record.rows.map((row) => unnester.unnest(row));
    const cause = rows.find((row) => 'code' in row);
    return { ...record, rows: cause ?? rows.filter((row) => row instanceof Map) };
  };
  for await (const { records, lines } of packedChunks(file, piece))
    yield { records: records.map(opened), lines };
}

async function* packedChunks(
  file: SourceFile,
  { packed, types, rules: { columns } }: UnnestedPiece,
): AsyncIterable<FlatChunk> {
  if (packed.kind === 'json') return yield* flatJson(file, packed);
  if (packed.kind === 'text') return yield* delimitedChunks(file, packed, columns);
  for await (const chunk of readTyped(file, packed)) {
    const records = chunk.records.map((record): FlatRecord => {
      if ('cause' in record) return { ...record, rows: record.cause };
      const cells = record.cells.map((cell, i) => delimitedText(cell, types?.[i]));
      return { line: record.line, text: cells.join('\t'), rows: rowsOf(columns, cells) };
    });
    yield { records, lines: chunk.lines };
  }
}

function rowsOf(columns: readonly string[], cells: readonly string[]): FlatRecord['rows'] {
  if (cells.length !== columns.length)
    return phrase('it has {count} fields, not {width}', { count: cells.length, width: columns.length });
  return [new Map(columns.map((name, i) => [name, cells[i] || null]))];
}

async function* delimitedChunks(
  file: SourceFile,
  piece: DelimitedPiece,
  columns: readonly string[],
): AsyncIterable<FlatChunk> {
  let pending: Uint8Array = new Uint8Array();
  let lines = 0;
  const scan = (end: number, endsFile: boolean): FlatChunk => {
    const scanner = new RecordScanner(pending.slice(0, end), piece, endsFile);
    const { bytes, starts, ends } = scanner;
    const records: FlatRecord[] = [];
    while (scanner.next()) {
      const line = lines + scanner.line + 1;
      if (line <= piece.skip) continue;
      const cells = Array.from({ length: scanner.count }, (_, i) => cellText(bytes, starts[i], ends[i]));
      const text = scanner.text();
      const undecodable = text.includes('\ufffd') && !isUtf8(bytes) ? phrase('it is not UTF-8') : undefined;
      records.push({ line, text, rows: scanner.problem ?? undecodable ?? rowsOf(columns, cells) });
    }
    pending = pending.subarray(scanner.position);
    return { records, lines: (lines += scanner.linesRead) };
  };
  for await (const chunk of utf8Chunks(file, piece)) {
    pending = joinBytes([pending, chunk]);
    yield scan(pending.lastIndexOf(LF) + 1, false);
    if (pending.length > MAX_RECORD_BYTES)
      throw inputError(
        file.name,
        reason('LINE_TOO_LONG', 'the record on line {line} is longer than {limit} MiB.', {
          line: lines + 1,
          limit: MAX_RECORD_BYTES >> 20,
        }),
      );
  }
  yield scan(pending.length, true);
}
