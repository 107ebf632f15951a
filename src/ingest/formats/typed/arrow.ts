import type { FileHandle } from 'node:fs/promises';
import {
  compressionRegistry,
  CompressionType,
  RecordBatchReader,
  type AsyncRecordBatchFileReader,
  type AsyncRecordBatchStreamReader,
  type RecordBatch,
} from 'apache-arrow';
import { decompressZstd } from 'hyparquet-compressors';
import lz4 from 'lz4js';
import { phrase, type Value } from '../../../engine';
import type { SourceFile } from '../../contract/source-file';
import { damaged, readExactly, startsWith } from '../streams/bytes';
import { arrowColumn } from './arrow-types';
import { ROWS_AT_ONCE, type TypedFile } from './typed-file';

const MAGIC = 'ARROW1';

// pandas and R write Feather files with LZ4 unless told otherwise.
compressionRegistry.set(CompressionType.LZ4_FRAME, { decode: (bytes) => lz4.decompress(bytes) });
// The copy starts at an offset that any typed array can have.
compressionRegistry.set(CompressionType.ZSTD, { decode: (bytes) => decompressZstd(bytes).slice() });

/** Each record batch of an IPC file is a part. A stream has no index, so it is one part. */
export async function openArrow(source: SourceFile): Promise<TypedFile> {
  const reader = await openReader(source);
  if (!reader.schema) throw damaged(source, phrase('it has no schema'));
  const { fields } = reader.schema;
  const columns = fields.map((field) => arrowColumn(source.name, field));

  function* rowsOf({ data, numRows }: RecordBatch): Iterable<Value[][]> {
    if (data.children.some(({ length }) => length < numRows))
      throw damaged(source, phrase('a column is too short'));
    const readers = columns.map((column, i) => column.reader(data.children[i]));
    for (let done = 0; done < numRows; done += ROWS_AT_ONCE) {
      yield Array.from({ length: Math.min(ROWS_AT_ONCE, numRows - done) }, (_, row) =>
        readers.map((read) => read(done + row)),
      );
    }
  }

  async function* rows(part: number): AsyncIterable<Value[][]> {
    if (reader.isFile()) {
      const batch = await reader.readRecordBatch(part);
      if (!batch) throw damaged(source, phrase('record batch {part} is missing', { part: part + 1 }));
      yield* rowsOf(batch);
    } else for await (const batch of await openReader(source)) yield* rowsOf(batch);
  }

  const schema = columns.map(({ type }, i) => ({ name: fields[i].name, type }));
  return { schema, parts: reader.isFile() ? reader.numRecordBatches : 1, rows };
}

async function openReader(
  source: SourceFile,
): Promise<AsyncRecordBatchFileReader | AsyncRecordBatchStreamReader> {
  const hasMagic = async (at: number): Promise<boolean> =>
    startsWith(await readExactly(source, at, MAGIC.length), MAGIC);
  if ((await hasMagic(0)) && !(await hasMagic(source.size - MAGIC.length))) {
    throw damaged(source, phrase('it does not end as an Arrow file does'));
  }
  // Arrow seeks only in what looks like one of Node's file handles.
  const handle = {
    fd: 0,
    stat: async () => ({ size: source.size }),
    close: async () => undefined,
    async read(buffer: Uint8Array, offset: number, length: number, position: number) {
      buffer.set(await readExactly(source, position, length), offset);
      return { buffer, bytesRead: length };
    },
  };
  const reader = await RecordBatchReader.from(handle as unknown as FileHandle);
  return reader.open();
}
