// Decides which reducer each of a map task's rows goes to.
import type { Batch } from '../../batch/batch';
import { hashPartitions } from '../../batch/hashing/hash-partitioner';
import { getBit, wordsOf } from '../../batch/layout';
import type { ShuffleLayout } from '../../contract/stage';

export function reducersOf(batch: Batch, { partitioner, partitions }: ShuffleLayout): Int32Array {
  switch (partitioner.kind) {
    case 'single':
      return new Int32Array(batch.length);
    case 'hash':
      return hashPartitions(
        partitioner.columns.map((i) => batch.columns[i]),
        batch.length,
        partitions,
      );
    case 'column': {
      // Range and round-robin partitioning: the task has computed each row's partition as a column.
      const column = batch.columns[partitioner.column];
      if (column.type.kind !== 'int') throw new Error('The column that holds the partition is not an INT.');
      const { validity } = column;
      const reducers = wordsOf(column).subarray(0, batch.length);
      if (reducers.some((r, row) => r < 0 || r >= partitions || (validity && !getBit(validity, row)))) {
        throw new Error(`A row was placed in none of the shuffle's ${partitions} partitions.`);
      }
      return reducers;
    }
  }
}
