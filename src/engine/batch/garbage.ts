// V8 does not count shared memory against a thread, so letting go of any amount of it brings no collection nearer.

const LEAST_BYTES = 128 * 2 ** 20;
const MOST_BYTES = 2 ** 30;

/** Says that this thread has let go of so much shared memory, by dropping as much that does count. Its pages are never touched. */
export function reportGarbage(bytes: number): void {
  if (bytes < LEAST_BYTES || typeof SharedArrayBuffer !== 'function') return;
  try {
    new ArrayBuffer(Math.min(bytes, MOST_BYTES));
  } catch {
    // A refusal comes only after a full collection.
  }
}
