import {
  parquetMetadataAsync,
  parquetRead,
  parquetSchema,
  type AsyncBuffer,
  type ColumnData,
  type ParquetParsers,
} from 'hyparquet';
import { compressors } from 'hyparquet-compressors';
import { phrase, type Value } from '../../../engine';
import type { SourceFile } from '../../contract/source-file';
import { damaged, readExactly, startsWith } from '../streams/bytes';
import { safeName, withRawValues } from './parquet-raw';
import { parquetStorage } from './parquet-storage';
import { parquetConversion } from './parquet-types';
import { ROWS_AT_ONCE, toMicros, type TypedFile } from './typed-file';

const MAGIC = 'PAR1';
const decoder = new TextDecoder('utf-8', { ignoreBOM: true });

/** hyparquet's own give a `Date`, which drops microseconds. */
const PARSERS: Partial<ParquetParsers> = {
  timestampFromMilliseconds: (count) => toMicros(count, 'milli'),
  timestampFromMicroseconds: (count) => count,
  timestampFromNanoseconds: (count) => toMicros(count, 'nano'),
  dateFromDays: (days) => days,
  jsonFromBytes: (bytes) => bytes && decoder.decode(bytes),
};

/** Each row group is a part. */
export async function openParquet(source: SourceFile): Promise<TypedFile> {
  if (!startsWith(await readExactly(source, source.size - MAGIC.length, MAGIC.length), MAGIC)) {
    throw damaged(source, phrase('it does not end as a Parquet file does'));
  }
  const file: AsyncBuffer = {
    byteLength: source.size,
    slice: async (start, end = source.size) =>
      (await readExactly(source, start, end - start)).buffer as ArrayBuffer,
  };
  const stored = await parquetMetadataAsync(file, { geoparquet: false });
  const columns = parquetSchema(stored).children.map((node) => ({
    name: node.element.name,
    ...parquetConversion(source.name, node),
  }));

  async function* rows(part: number, limit = Infinity): AsyncIterable<Value[][]> {
    const group = stored.row_groups[part];
    const metadata = withRawValues({ ...stored, row_groups: [group], num_rows: group.num_rows });
    const rowEnd = Math.min(Number(group.num_rows), limit);
    if (rowEnd === 0) return;
    const pages: ColumnData[] = [];
    const onChunk = (page: ColumnData): void => void pages.push(page);
    await parquetRead({ file, metadata, rowEnd, compressors, parsers: PARSERS, utf8: false, onChunk });
    const cursors = columns.map(({ name }) => valuesOf(source, pages, safeName(name)));
    for (let done = 0; done < rowEnd; done += ROWS_AT_ONCE) {
      yield Array.from({ length: Math.min(ROWS_AT_ONCE, rowEnd - done) }, () =>
        columns.map(({ convert }, i) => convert(cursors[i]())),
      );
    }
  }

  return {
    schema: columns.map(({ name, type }) => ({ name, type })),
    parts: stored.row_groups.length,
    rowCount: Number(stored.num_rows),
    storage: parquetStorage(stored),
    rows,
  };
}

/** A function that gives a column's next value. */
function valuesOf(source: SourceFile, pages: readonly ColumnData[], name: string): () => unknown {
  const left = pages.filter((page) => page.columnName === name).reverse();
  let values: ArrayLike<unknown> = [];
  let at = 0;
  return () => {
    for (; at === values.length; at = 0) {
      const page = left.pop();
      if (!page) throw damaged(source, phrase('its column {name} has too few values', { name }));
      values = page.columnData;
    }
    return values[at++];
  };
}
