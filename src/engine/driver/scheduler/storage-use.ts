import { cacheKey, parseBlockKey, type BlockStatus } from '../../contract/executor-protocol';
import type { StorageUse } from '../events/system-tables';
import { plainBuffersOf } from '../../contract/shuffle-blocks';
import { total } from '../../core/total';
import type { TableInfo } from '../../contract/catalog';
import { isCheckpoint } from '../../storage/checkpoints';
import type { BlockTracker } from './block-tracker';
import type { ExecutorHandle } from './executor-handle';

type Place = Omit<StorageUse, 'partitions' | 'rows' | 'bytes'>;

/** Everything that is stored or held, summed for each table, cache, broadcast or shuffle in each place. */
export function storageUse(
  tables: readonly TableInfo[],
  { caches, shuffles }: BlockTracker,
  executors: readonly ExecutorHandle[],
): StorageUse[] {
  const places = new Map<string, { place: Place; sizes: BlockStatus[] }>();
  const sizesAt = (place: Place): BlockStatus[] => {
    const entry = places.get(JSON.stringify(place)) ?? { place, sizes: [] };
    places.set(JSON.stringify(place), entry);
    return entry.sizes;
  };

  const ownerOfFile = new Map<string, Pick<Place, 'kind' | 'name'>>();
  for (const table of tables) {
    const owner = { kind: isCheckpoint(table) ? 'checkpoint' : 'table', name: table.name } as const;
    const sizes = sizesAt({ ...owner, location: 'disk' });
    for (const { fileId, rows, columnBytes } of table.files) {
      ownerOfFile.set(fileId, owner);
      sizes.push({ rows, bytes: total(columnBytes) });
    }
  }
  const held = [...new Set(executors.flatMap(({ heldBlocks }) => [...heldBlocks.keys()]))];
  const cacheOf = new Map(
    [...caches].map(([id, { name, level, partitions }]) => {
      const cached = held.filter((key) => key.startsWith(cacheKey(id))).length;
      return [String(id), { name, level, fractionCached: partitions && cached / partitions }];
    }),
  );
  for (const { id: executorId, heldBlocks } of executors) {
    for (const [key, size] of heldBlocks) {
      const { kind, id } = parseBlockKey(key);
      if (kind === 'shuffle') continue;
      const what: Omit<Place, 'location'> =
        kind === 'file'
          ? (ownerOfFile.get(id) ?? { kind: 'table', name: '(uncommitted)' })
          : kind === 'cache'
            ? { kind, ...(cacheOf.get(id) ?? { name: '(released)' }) }
            : { kind: 'broadcast', name: `broadcast_${id}` };
      sizesAt({ ...what, location: size.location ?? 'memory', executorId }).push(size);
    }
  }
  for (const { shuffleId, outputs } of shuffles) {
    for (const output of outputs) {
      if (!output?.data) continue;
      const inMemory = plainBuffersOf(output).length > 0 ? 'memory' : 'shared memory';
      const location = output.diskBytes > 0 ? 'disk' : inMemory;
      sizesAt({ kind: 'shuffle', name: `shuffle_${shuffleId}`, location, executorId: output.owner }).push({
        rows: total(output.rows),
        bytes: output.memoryBytes + output.diskBytes,
      });
    }
  }
  return [...places.values()].map(({ place, sizes }) => ({ ...place, ...totalSize(sizes) }));
}

export function totalSize(sizes: readonly BlockStatus[]): {
  partitions: number;
  rows: number;
  bytes: number;
} {
  return {
    partitions: sizes.length,
    rows: total(sizes.map((size) => size.rows)),
    bytes: total(sizes.map((size) => size.bytes)),
  };
}
