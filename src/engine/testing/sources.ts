import { existsSync, writeFileSync } from 'node:fs';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { threadId } from 'node:worker_threads';
import type { Batch } from '../batch/batch';
import { DOUBLE, INT, type DataType, type Value } from '../core/types';
import { batchFromRows } from '../batch/values';
import { ShufflebookError } from '../core/errors';

export function collectGarbage(): void {
  setFlagsFromString('--expose-gc');
  (runInNewContext('gc') as () => void)();
}

/** The row sources of the executors that tests start. Those with no `types` give one INT column. */
export const TEST_SOURCES = {
  *rows({ types, rows }: { types: DataType[]; rows: Value[][] }): Generator<Batch> {
    yield batchFromRows(types, rows);
  },

  /** The numbers from `start` up to `end`, a thousand to a batch. */
  *numbers({ start, end }: { start: number; end: number }): Generator<Batch> {
    for (let from = start; from < end; from += 1000) {
      yield batchFromRows(
        [INT],
        Array.from({ length: Math.min(1000, end - from) }, (_, i) => [from + i]),
      );
    }
  },

  /** Its worker's thread id, JavaScript heap, and the buffers that it allocated and anyone still holds, shared ones too. */
  memoryUse(): Batch[] {
    collectGarbage();
    const { heapUsed, arrayBuffers } = process.memoryUsage();
    return [batchFromRows([INT, DOUBLE, DOUBLE], [[threadId, heapUsed, arrayBuffers]])];
  },

  badInput({ message }: { message: string }): never {
    throw new ShufflebookError('input', message);
  },

  /** Never returns, and never listens for a cancellation. */
  spin(): never {
    for (;;);
  },

  /** Ends its worker. With a `marker` path it does so only the first time, and then gives the number 1. */
  crash({ marker }: { marker?: string }): Batch[] {
    if (marker !== undefined && existsSync(marker)) return [batchFromRows([INT], [[1]])];
    if (marker !== undefined) writeFileSync(marker, '');
    process.exit(1);
  },
};
