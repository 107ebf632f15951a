import type { Container, OpenOptions, RecordChunk } from '../../contract/container';
import { reason } from '../../../engine';
import { inputError, type SourceFile } from '../../contract/source-file';
import { asInputError } from '../streams/bytes';
import { MAX_COLUMNS, SAMPLE_RECORDS, sampleOf } from '../streams/records';
import type { TypedFile } from './typed-file';

/** Parts `from` up to `to`. A large part is a piece of its own, and small parts are grouped. */
export interface TypedPiece {
  readonly kind: 'parquet' | 'arrow';
  readonly from: number;
  readonly to: number;
}

export async function openTyped(
  file: SourceFile,
  kind: TypedPiece['kind'],
  { pieceBytes }: OpenOptions,
): Promise<Container> {
  const typed = await loadTyped(file, kind);
  const { schema, parts } = typed;
  if (schema.length > MAX_COLUMNS)
    throw inputError(
      file.name,
      reason('TOO_MANY_COLUMNS', 'it has more than {limit} columns.', { limit: MAX_COLUMNS }),
    );
  const step = Math.max(1, Math.floor((parts * pieceBytes) / file.size));
  return {
    kind,
    rows: typed.rowCount,
    columns: schema.map(({ name }) => name),
    types: schema.map(({ type }) => type),
    storage: typed.storage,
    sample: await sampleOf(recordsOf(file, typed, { kind, from: 0, to: parts }, SAMPLE_RECORDS)),
    pieces: Array.from({ length: Math.max(1, Math.ceil(parts / step)) }, (_, i): TypedPiece => ({
      kind,
      from: i * step,
      to: Math.min(parts, (i + 1) * step),
    })),
  };
}

export async function* readTyped(file: SourceFile, piece: TypedPiece): AsyncIterable<RecordChunk> {
  yield* recordsOf(file, await loadTyped(file, piece.kind), piece);
}

export async function loadTyped(file: SourceFile, kind: TypedPiece['kind']): Promise<TypedFile> {
  const open =
    kind === 'parquet' ? (await import('./parquet')).openParquet : (await import('./arrow')).openArrow;
  return open(file).catch((error: unknown) => Promise.reject(asInputError(file, error)));
}

async function* recordsOf(
  file: SourceFile,
  typed: TypedFile,
  { from, to }: TypedPiece,
  limit?: number,
): AsyncIterable<RecordChunk> {
  let lines = 0;
  try {
    for (let part = from; part < to; part++) {
      for await (const rows of typed.rows(part, limit)) {
        const records = rows.map((cells) => ({ line: ++lines, cells }));
        yield { records, lines };
      }
    }
  } catch (error) {
    throw asInputError(file, error);
  }
}
