// From a pipeline's records to the columns that its task gives.
import type { Batch } from '../../batch/batch';
import { INT } from '../../core/types';
import { ShufflebookError } from '../../core/errors';
import { reason } from '../../core/reason';
import type { Draw, KeySample } from '../../contract/key-sample';
import { hashPartition, keyOrder, pairOf } from '../../contract/rdd/keys';
import { preview } from '../../contract/rdd/plain-data';
import { deserialize } from '../../contract/rdd/plain-serializer';
import type { PipelineSink, RecordPartitioner } from '../../contract/rdd/program';
import { seededRandom } from '../../contract/rdd/sampling';
import { serializerFor } from './serializers';
import { rowsOfRecords } from './table-rows';
import type { TaskScope } from './task-scope';

/** A longer array is one value, and not a tuple such as a key with its salt. */
const MOST_KEY_PARTS = 4;

export function batchMaker(
  ending: PipelineSink,
  scope: TaskScope,
  keys: KeySample,
): (records: readonly unknown[]) => Batch {
  if (ending.kind === 'rows') return (records) => rowsOfRecords(records, ending.schema, ending.form);
  const serializer = serializerFor(ending.kind === 'stored' ? { kind: 'plain' } : ending.format);
  if (ending.kind === 'records') {
    return (records) => ({ length: records.length, columns: [serializer.write(records)] });
  }
  let place: (record: unknown) => number;
  if (ending.kind === 'stored') {
    place = () => ending.partition;
  } else if (ending.kind === 'keyed') {
    const placePair = pairPlacer(ending.placement, scope);
    place = (record) => placePair(...pairOf(record, ending.operator));
  } else {
    let position = Math.floor(seededRandom(0, ending.seed)() * ending.partitions);
    place = () => ++position % ending.partitions;
  }
  return (records) => {
    const { length } = records;
    const partitions = { type: INT, length, values: Int32Array.from(records, place) };
    if (ending.kind === 'keyed') {
      keys.offer(length, (chosen) =>
        chosen.map((row) => drawOf(pairOf(records[row], ending.operator)[0], partitions.values[row])),
      );
    }
    return { length, columns: [serializer.write(records), partitions] };
  };
}

function drawOf(key: unknown, reducer: number): Draw {
  const text = keyText(key);
  const isTuple = Array.isArray(key) && key.length <= MOST_KEY_PARTS;
  return { key: text, parts: isTuple ? key.map(keyText) : [text], reducer };
}

function keyText(key: unknown): string {
  try {
    return JSON.stringify(key ?? null, (_, part: unknown) => {
      if (part instanceof Map || part instanceof Set) return [...part];
      return typeof part === 'bigint'
        ? Number.isSafeInteger(Number(part))
          ? Number(part)
          : String(part)
        : part;
    });
  } catch {
    // A custom partitioner accepts a key that refers to itself.
    return preview(key);
  }
}

/** Whether a record, or in a shuffle by key a key or a value, is anything but a primitive, a string or a typed array. */
export function holdsObjects(ending: PipelineSink, records: readonly unknown[]): boolean {
  const isObject = (value: unknown): boolean =>
    typeof value === 'object' && value !== null && !ArrayBuffer.isView(value);
  return records.some((record) =>
    ending.kind === 'keyed' ? pairOf(record, ending.operator).some(isObject) : isObject(record),
  );
}

function pairPlacer(
  placement: RecordPartitioner,
  scope: TaskScope,
): (key: unknown, value: unknown) => number {
  const { partitions } = placement;
  switch (placement.kind) {
    case 'hash':
      return (key) => hashPartition(key, partitions);
    case 'placed':
      return (_, value) => (value as number[])[0];
    case 'custom': {
      const place = scope.compileSync(placement.place);
      return (key) => {
        const partition = place(key, partitions) as number;
        if (Number.isInteger(partition) && partition >= 0 && partition < partitions) return partition;
        throw new ShufflebookError(
          'execution',
          reason(
            'INVALID_PARTITION_ID',
            'The partitioner placed the key {key} in partition {partition}. It must return a whole number from 0 to {partitions}.',
            { key: preview(key), partition: preview(partition), partitions: partitions - 1 },
          ),
        );
      };
    }
    case 'range': {
      const bounds = deserialize(placement.bounds) as unknown[];
      const order = keyOrder(placement.ascending);
      return (key) => {
        let [low, high] = [0, bounds.length];
        while (low < high) {
          const middle = (low + high) >> 1;
          if (order(key, bounds[middle]) > 0) low = middle + 1;
          else high = middle;
        }
        return low;
      };
    }
  }
}
