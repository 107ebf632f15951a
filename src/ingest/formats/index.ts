// Tells formats apart by their content. Each library is loaded when a file first needs it.
import type { Container, Formats, OpenOptions, RecordChunk } from '../contract/container';
import { readRange, type SourceFile } from '../contract/source-file';
import { openAccessLog, readAccessLog, type AccessLogPiece } from './access-log';
import { startsWith } from './streams/bytes';
import { openJson, readJson, type JsonPiece } from './json/json';
import { textHead } from './streams/lines';
import { openTyped, readTyped, type TypedPiece } from './typed/typed';
import { readUnnested, type UnnestedPiece } from './unnested';
import type { SheetPiece } from './xlsx/xlsx';

type Piece = AccessLogPiece | JsonPiece | SheetPiece | TypedPiece | UnnestedPiece;

const HEAD_BYTES = 256 << 10;
const MAGIC_BYTES = 512;
const TAR = { at: 257, marks: ['ustar\0', 'ustar  \0'] };
const GZIP = '\x1f\x8b';
const ZIP = ['PK\x03\x04', 'PK\x05\x06'];
const PARQUET = 'PAR1\x15';
const ARROW = ['ARROW1\0\0', '\xff\xff\xff\xff'];

export const formats: Formats = { unpack, open, read };

async function unpack(file: SourceFile, signal: AbortSignal | undefined): Promise<SourceFile[] | undefined> {
  const head = await readRange(file, 0, MAGIC_BYTES);
  if (startsWith(head, GZIP)) return (await import('./archives/unpack')).unpackGzip(file, signal);
  if (startsWith(head, ...ZIP)) return (await import('./archives/unpack')).unpackZip(file, signal);
  if (startsWith(head.subarray(TAR.at), ...TAR.marks))
    return (await import('./archives/unpack')).unpackTar(file, signal);
  return undefined;
}

async function open(file: SourceFile, options: OpenOptions): Promise<Container | undefined> {
  const head = await readRange(file, 0, HEAD_BYTES);
  if (startsWith(head, PARQUET)) return openTyped(file, 'parquet', options);
  if (startsWith(head, ...ARROW)) return openTyped(file, 'arrow', options);
  if (startsWith(head, ...ZIP)) return (await import('./xlsx/xlsx')).openXlsx(file, options);
  const text = textHead(file, head);
  const container =
    text && ((await openJson(file, text, options)) ?? (await openAccessLog(file, text, options)));
  return container && { ...container, warnings: [...text.warnings, ...(container.warnings ?? [])] };
}

async function* read(
  file: SourceFile,
  plain: unknown,
  columns: readonly string[] | undefined,
): AsyncIterable<RecordChunk> {
  const piece = plain as Piece;
  if (piece.kind === 'json') yield* readJson(file, piece, columns ?? []);
  else if (piece.kind === 'access-log') yield* readAccessLog(file, piece);
  else if (piece.kind === 'unnested') yield* readUnnested(file, piece, columns ?? []);
  else if (piece.kind === 'xlsx') yield* (await import('./xlsx/xlsx')).readXlsx(file, piece);
  else yield* readTyped(file, piece);
}
