// Reference-counted buffers for the columns that a task makes. Any one of them may outlive the task, in a cached
// partition or a kept file, so they cannot share an arena. Later tasks reuse the others.
import { allocateFresh, type Allocate } from './arena';
import type { Batch, Column } from './batch';
import { aligned, childrenOf } from './layout';

/** The runtime recycles smaller arrays well enough. */
const LEAST_BYTES = 64 * 2 ** 10;
/** The most that the pool holds on to. A task that makes more gets ordinary memory. */
const MOST_BYTES = 64 * 2 ** 20;
/** The next task's column may be a little longer, and pages that nothing touches cost nothing. */
const HEADROOM = 1.25;

/** For each of the pool's buffers, how many kept columns lie in it. */
const referenceCounts = new WeakMap<ArrayBufferLike, number>();
/** Oldest first. */
const spares: ArrayBufferLike[] = [];
/** The running task may still read these. */
const inUse = new Set<ArrayBufferLike>();
let [spareBytes, bytesInUse] = [0, 0];

/** Valid until `recycleColumns`, or for as long as `keepColumns` has it. */
export const allocatePooled: Allocate = (size) => {
  if (size < LEAST_BYTES || bytesInUse + size > MOST_BYTES) return allocateFresh(size);
  const spare = takeSpare(size);
  const buffer = spare ?? new ArrayBuffer(aligned(HEADROOM * size));
  referenceCounts.set(buffer, 0);
  use(buffer);
  const bytes = new Uint8Array(buffer, 0, size);
  return spare ? bytes.fill(0) : bytes;
};

/** Keeps their buffers from being reused, until the function that it returns is called. */
export function keepColumns(batches: readonly Batch[]): () => void {
  const buffers = batches.flatMap(({ columns }) => columns.flatMap(pooledBuffersOf));
  for (const buffer of buffers) addReferences(buffer, 1);
  return () => {
    for (const buffer of buffers.splice(0)) if (addReferences(buffer, -1) === 0) use(buffer);
  };
}

/** Call it between tasks. */
export function recycleColumns(): void {
  for (const buffer of inUse) {
    if (referenceCounts.get(buffer) !== 0) continue;
    spares.push(buffer);
    spareBytes += buffer.byteLength;
  }
  inUse.clear();
  bytesInUse = 0;
}

function use(buffer: ArrayBufferLike): void {
  if (inUse.has(buffer) || bytesInUse + buffer.byteLength > MOST_BYTES) return;
  inUse.add(buffer);
  bytesInUse += buffer.byteLength;
  while (spareBytes + bytesInUse > MOST_BYTES) spareBytes -= spares.shift()?.byteLength ?? 0;
}

/** The smallest that is large enough, unless half of it would be idle. */
function takeSpare(size: number): ArrayBufferLike | undefined {
  let best = -1;
  for (const [i, { byteLength }] of spares.entries())
    if (byteLength >= size && byteLength < (spares[best]?.byteLength ?? 2 * size)) best = i;
  if (best < 0) return undefined;
  spareBytes -= spares[best].byteLength;
  return spares.splice(best, 1)[0];
}

function addReferences(buffer: ArrayBufferLike, change: number): number {
  const count = (referenceCounts.get(buffer) ?? 0) + change;
  referenceCounts.set(buffer, count);
  return count;
}

function pooledBuffersOf(column: Column): ArrayBufferLike[] {
  const own = [column.validity, column.offsets, column.values].flatMap((view) =>
    view && referenceCounts.has(view.buffer) ? [view.buffer] : [],
  );
  return [...own, ...childrenOf(column).flatMap(pooledBuffersOf)];
}
