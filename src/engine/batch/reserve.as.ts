/** Allocates the next call's input and output, and frees the previous call's. */
export function reserve(bytes: usize): usize {
  heap.reset();
  return heap.alloc(bytes);
}
