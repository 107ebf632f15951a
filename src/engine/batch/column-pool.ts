// The columns that a task makes, in buffers from the buffer pool. Any one of them may outlive the task, in a cached
// partition or a kept file, so each buffer is reference-counted and goes back by itself.
import { allocateFresh, type Allocate } from './arena';
import type { Batch, Column } from './batch';
import { releaseBuffers, acquireBuffer } from './buffer-pool';
import { aligned, childrenOf } from './layout';

/** Smaller arrays are left to the garbage collector, which handles them well. */
const MIN_BYTES = 64 * 2 ** 10;
/** The most that one task borrows: enough for a scan's 128 MB. A task that makes more gets ordinary memory. */
export const MAX_POOLED_BYTES = 160 * 2 ** 20;
/** The next task's column may be a little longer, and pages that nothing touches cost nothing. */
const HEADROOM = 1.25;

/** For each pooled buffer, the number of retained columns that use it. */
const referenceCounts = new WeakMap<ArrayBufferLike, number>();
/** The running task may still read these. */
const inUse = new Set<ArrayBuffer>();
let bytesInUse = 0;

/** Valid until `recycleColumns`, or for as long as `retainColumns` holds a reference. */
export const allocatePooled: Allocate = (size) => {
  if (size < MIN_BYTES || bytesInUse + size > MAX_POOLED_BYTES) return allocateFresh(size);
  const reused = acquireBuffer(size);
  const buffer = reused ?? new ArrayBuffer(aligned(HEADROOM * size));
  referenceCounts.set(buffer, 0);
  use(buffer);
  const bytes = new Uint8Array(buffer, 0, size);
  return reused ? bytes.fill(0) : bytes;
};

/** Keeps their buffers from being reused, until the function that it returns is called. */
export function retainColumns(batches: readonly Batch[]): () => void {
  const buffers = batches.flatMap(({ columns }) => columns.flatMap(pooledBuffersOf));
  for (const buffer of buffers) addReferences(buffer, 1);
  return () => {
    for (const buffer of buffers.splice(0)) if (addReferences(buffer, -1) === 0) use(buffer);
  };
}

/** Call it between tasks. */
export function recycleColumns(): void {
  const unused = [...inUse].filter((buffer) => referenceCounts.get(buffer) === 0);
  for (const buffer of unused) referenceCounts.delete(buffer);
  releaseBuffers(unused);
  inUse.clear();
  bytesInUse = 0;
}

function use(buffer: ArrayBuffer): void {
  if (inUse.has(buffer) || bytesInUse + buffer.byteLength > MAX_POOLED_BYTES) return;
  inUse.add(buffer);
  bytesInUse += buffer.byteLength;
}

function addReferences(buffer: ArrayBufferLike, change: number): number {
  const count = (referenceCounts.get(buffer) ?? 0) + change;
  referenceCounts.set(buffer, count);
  return count;
}

function pooledBuffersOf(column: Column): ArrayBuffer[] {
  const own = [column.validity, column.offsets, column.values].flatMap((view) =>
    view && referenceCounts.has(view.buffer) ? [view.buffer as ArrayBuffer] : [],
  );
  return [...own, ...childrenOf(column).flatMap(pooledBuffersOf)];
}
