// The one free list of a thread's large buffers. The page fault on fresh memory costs several times what copying the
// page does. Arenas borrow from it for a piece of work, and a task's columns for as long as anything keeps them.
import { total } from '../core/total';

const MOST_SPARE_BYTES = 384 * 2 ** 20;

/** Least recently used first. */
const spares: ArrayBuffer[] = [];

/** The smallest spare that is large enough, unless half of it would be idle. It is not cleared. */
export function takeSpare(size: number): ArrayBuffer | undefined {
  let best = -1;
  // Of equal ones the last wins, since its pages are the likeliest to be mapped and cached.
  for (const [i, { byteLength }] of spares.entries())
    if (byteLength >= size && byteLength <= (spares[best]?.byteLength ?? 2 * size - 1)) best = i;
  return best < 0 ? undefined : spares.splice(best, 1)[0];
}

/** Nothing may use these buffers afterwards. */
export function giveBack(buffers: readonly ArrayBuffer[]): void {
  if (buffers.length === 0) return;
  spares.push(...buffers.filter(({ byteLength }) => byteLength <= MOST_SPARE_BYTES));
  let excess = total(spares.map(({ byteLength }) => byteLength)) - MOST_SPARE_BYTES;
  while (excess > 0) excess -= spares.shift()?.byteLength ?? excess;
}
