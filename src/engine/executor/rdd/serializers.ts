// Between records and a column of their bytes.
import { Packr } from 'msgpackr/pack';
import type { Batch, Column } from '../../batch/batch';
import { BINARY } from '../../core/types';
import { columnFromValues, columnReader } from '../../batch/values';
import { NotSerializable, weigh } from '../../contract/rdd/plain-data';
import { batchOfTexts, deserialize, serialize, textsOf } from '../../contract/rdd/plain-serializer';
import type { Format } from '../../contract/rdd/program';

export interface Serializer {
  write(records: readonly unknown[]): Column;
  read(batch: Batch): unknown[];
}

const PLAIN: Serializer = {
  write: (records) => batchOfTexts(records.map(serialize)).columns[0],
  read: (batch) => textsOf(batch).map(deserialize),
};

export function serializerFor(format: Format): Serializer {
  return format.kind === 'plain' ? PLAIN : compact(format.shapes);
}

function refuseHalfCharacters(text: string): void {
  if (/\p{Surrogate}/u.test(text))
    throw new NotSerializable('half of a character, which only the plain serializer keeps');
}

/** MessagePack. An object of a registered shape is one byte and its values; any other also has its field names. */
function compact(shapes: readonly (readonly string[])[]): Serializer {
  const packr = new Packr({
    moreTypes: true,
    useBigIntExtension: true,
    copyBuffers: true,
    structures: shapes.map((fields) => [...fields]),
    // No further shapes are shared, so an unregistered shape is written inline, where any reader can decode it.
    maxSharedStructures: shapes.length,
  });
  return {
    write: (records) =>
      columnFromValues(
        BINARY,
        records.map((record) => {
          weigh(record, refuseHalfCharacters);
          return packr.pack(record);
        }),
      ),
    read(batch) {
      const read = columnReader(batch.columns[0]);
      return Array.from({ length: batch.length }, (_, row): unknown => packr.unpack(read(row) as Uint8Array));
    },
  };
}
