// Spark's hash partitioning: a row goes to partition pmod(Murmur3(key), partitions). Equal keys have equal hashes,
// so they meet in one partition, whichever task they come from. That is also why one frequent key makes one large partition.
import type { Column } from '../batch';
import { placeHashes } from '../moves';
import { hashColumns } from './hash-columns';

/** The partition of each row. */
export function hashPartitions(keys: readonly Column[], length: number, partitions: number): Int32Array {
  const hashes = hashColumns(keys, length);
  placeHashes(length, partitions, hashes);
  return hashes;
}
