// V8 does not count shared memory towards a thread's heap, so releasing it never triggers a garbage collection.

const MIN_BYTES = 128 * 2 ** 20;
const MAX_BYTES = 2 ** 30;

/**
 * Prompts a collection after this much shared memory was released, by allocating and dropping an ordinary buffer of
 * that size. Its pages are never touched.
 */
export function addMemoryPressure(bytes: number): void {
  if (bytes < MIN_BYTES || typeof SharedArrayBuffer !== 'function') return;
  try {
    new ArrayBuffer(Math.min(bytes, MAX_BYTES));
  } catch {
    // The allocation fails only after a full collection, which is what was wanted.
  }
}
