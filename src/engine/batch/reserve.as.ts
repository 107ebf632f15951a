/** Room for the next call's input and output, in place of the last. */
export function reserve(bytes: usize): usize {
  heap.reset();
  return heap.alloc(bytes);
}
