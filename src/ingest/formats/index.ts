// Tells formats apart by their content. Each library is loaded when a file first needs it.
import type { Container, Formats, OpenOptions, RecordChunk } from '../contract/container';
import { readRange, type SourceFile } from '../contract/source-file';
import { openAccessLog, readAccessLog, type AccessLogPiece } from './access-log/access-log';
import { startsWith } from './streams/bytes';
import { openJson, readJson, type JsonPiece } from './json/json';
import { textHead, type TextHead } from './streams/lines';
import { openTyped, readTyped, type TypedPiece } from './typed/typed';
import { readUnnested, type UnnestedPiece } from './unnested';
import type { SheetPiece } from './xlsx/xlsx';

type Piece = AccessLogPiece | JsonPiece | SheetPiece | TypedPiece | UnnestedPiece;

const HEAD_BYTES = 256 << 10;
const MAGIC_BYTES = 512;
const TAR = { at: 257, marks: ['ustar\0', 'ustar  \0'] };
const GZIP = '\x1f\x8b';
/** A frame, or one of the skippable frames with which pzstd starts. */
const ZSTD = ['\x28\xb5\x2f\xfd', ...[...'PQRSTUVWXYZ[\\]^_'].map((first) => `${first}\x2a\x4d\x18`)];
const ZIP = ['PK\x03\x04', 'PK\x05\x06'];
const PARQUET = 'PAR1\x15';
const ARROW = ['ARROW1\0\0', '\xff\xff\xff\xff'];

export const formats: Formats = { unpack, open, read };

async function unpack(file: SourceFile, signal: AbortSignal | undefined): Promise<SourceFile[] | undefined> {
  const head = await readRange(file, 0, MAGIC_BYTES);
  if (startsWith(head, GZIP)) return (await import('./archives/unpack')).unpackGzip(file, signal);
  if (startsWith(head, ...ZSTD)) return (await import('./archives/unpack')).unpackZstd(file, signal);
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
  const text = await textHead(file, head, options.charset);
  const container = text && (await openText(file, text, options));
  if (!container) return undefined;
  const warnings = [...text.warnings, ...(container.warnings ?? [])];
  return { ...container, warnings, text: { charset: text.range.encoding, doubtful: text.doubtful } };
}

async function openText(
  file: SourceFile,
  text: TextHead,
  options: OpenOptions,
): Promise<Container | undefined> {
  if (options.logFormat) return openAccessLog(file, text, options);
  const json = await openJson(file, text, options);
  if (!json)
    return text.lines.length > 1 || file.size <= HEAD_BYTES ? openAccessLog(file, text, options) : undefined;
  const [{ framing, nesting }] = json.pieces as JsonPiece[];
  const log =
    options.asTable || nesting.kind !== 'none'
      ? undefined
      : await openAccessLog(file, text, options, framing);
  return log?.accessLog ? { ...log, accessLog: { ...log.accessLog, jsonColumns: json.columns } } : json;
}

async function* read(
  file: SourceFile,
  plain: unknown,
  columns: readonly string[] | undefined,
): AsyncIterable<RecordChunk> {
  const piece = plain as Piece;
  if (piece.kind === 'json') yield* readJson(file, piece, columns ?? []);
  else if (piece.kind === 'access-log') yield* readAccessLog(file, piece, columns ?? []);
  else if (piece.kind === 'unnested') yield* readUnnested(file, piece, columns ?? []);
  else if (piece.kind === 'xlsx') yield* (await import('./xlsx/xlsx')).readXlsx(file, piece);
  else yield* readTyped(file, piece);
}
