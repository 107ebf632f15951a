// Spark's hash partitioning: a row goes to partition pmod(Murmur3(key), partitions). Equal keys have equal hashes,
// so they meet in one partition, whichever task they come from. That is also why one frequent key makes one large partition.
import type { Column } from '../batch';
import { wordsOf } from '../layout';
import { hashColumns } from './hash-columns';
import { hashLong, SPARK_SEED } from './murmur3';

/** The partition of each row. */
export function hashPartitions(keys: readonly Column[], length: number, partitions: number): Int32Array {
  const [key] = keys;
  if (keys.length === 1 && key.type.kind === 'bigint' && !key.validity)
    return partitionsOfLongs(wordsOf(key), length, partitions);
  return partitionsOfHashes(hashColumns(keys, length), partitions);
}

function partitionsOfHashes(hashes: Int32Array, partitions: number): Int32Array {
  for (let row = 0; row < hashes.length; row++) hashes[row] = pmod(hashes[row], partitions);
  return hashes;
}

/** A fast path for one BIGINT key, as two 32-bit words. Consecutive rows of a log often share a key, which is hashed once. */
function partitionsOfLongs(words: Int32Array, length: number, partitions: number): Int32Array {
  const ids = new Int32Array(length);
  for (let row = 0, at = 0; row < length; row++, at += 2) {
    const sameKey = row > 0 && words[at] === words[at - 2] && words[at + 1] === words[at - 1];
    ids[row] = sameKey ? ids[row - 1] : pmod(hashLong(words[at], words[at + 1], SPARK_SEED), partitions);
  }
  return ids;
}

/** The modulus that is never negative. Half of all hashes are negative, so a branch on the sign would be mispredicted. */
function pmod(hash: number, partitions: number): number {
  return (hash - Math.floor(hash / partitions) * partitions) | 0;
}
