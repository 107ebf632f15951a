// A thread's free list of large buffers. The page fault on fresh memory costs several times what copying the page does.
// Arenas and the column pool both allocate from it.
import { total } from '../core/total';

const MAX_FREE_BYTES = 384 * 2 ** 20;

/** Least recently used first. */
const freeList: ArrayBuffer[] = [];

/** Best fit: the smallest free buffer that is large enough, unless half of it would be wasted. It is not zeroed. */
export function acquireBuffer(size: number): ArrayBuffer | undefined {
  let best = -1;
  // Of equal ones the last wins, since its pages are the likeliest to be mapped and cached.
  for (const [i, { byteLength }] of freeList.entries())
    if (byteLength >= size && byteLength <= (freeList[best]?.byteLength ?? 2 * size - 1)) best = i;
  return best < 0 ? undefined : freeList.splice(best, 1)[0];
}

/** Nothing may use these buffers afterwards. */
export function releaseBuffers(buffers: readonly ArrayBuffer[]): void {
  if (buffers.length === 0) return;
  freeList.push(...buffers.filter(({ byteLength }) => byteLength <= MAX_FREE_BYTES));
  let excess = total(freeList.map(({ byteLength }) => byteLength)) - MAX_FREE_BYTES;
  while (excess > 0) excess -= freeList.shift()?.byteLength ?? excess;
}
