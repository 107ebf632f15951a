// Batches in shared memory, which a message passes to another thread without a copy.
import { copyOf, type Allocate } from './arena';
import type { Batch, Column } from './batch';
import { gatherColumn } from './gather';
import { aligned, bytesOf, columnBytes } from './layout';
import { hasScatterKernel } from './reorder';
import type { DataType } from '../core/types';

/** A column's three buffers are each padded to eight bytes, and it has one more offset than rows. */
const PADDING_BYTES = 32;
/** Fewer rows cost next to nothing to copy. */
const MIN_ROWS = 16_384;

/** Whether `shared` takes such columns, and there are enough rows to gain by that. */
export function isShareable(types: readonly DataType[], rows: number): boolean {
  return typeof SharedArrayBuffer === 'function' && rows >= MIN_ROWS && types.every(hasScatterKernel);
}

/** Whether most of its columns are in shared memory. */
export function isMostlyShared({ length, columns }: Batch): boolean {
  const types = columns.map(({ type }) => type);
  return isShareable(types, length) && 2 * columns.filter(isShared).length > columns.length;
}

/** The same rows, with the columns that were not in shared memory copied there. */
export function shared({ length, columns }: Batch): Batch {
  const allocate = sharedAllocator(
    columns.reduce((sum, column) => sum + (isShared(column) ? 0 : columnBytes(column) + PADDING_BYTES), 0),
  );
  function copy(column: Column): Column {
    const made = gatherColumn(column.type, [{ column, start: 0, end: length }], allocate);
    return made.validity ? { ...made, validity: copyOf(made.validity, allocate) } : made;
  }
  return { length, columns: columns.map((column) => (isShared(column) ? column : copy(column))) };
}

/** A bump allocator over shared memory, in chunks of at least this size. Untouched pages take no physical memory. */
export function sharedAllocator(chunkBytes: number): Allocate {
  let chunk: SharedArrayBuffer | undefined;
  let used = 0;
  return (size) => {
    if (!chunk || used + size > chunk.byteLength) {
      chunk = new SharedArrayBuffer(Math.max(size, chunkBytes));
      used = 0;
    }
    const part = new Uint8Array(chunk, used, size);
    used += aligned(size);
    return part;
  };
}

export function isShared(column: Column): boolean {
  return !(bytesOf(column).buffer instanceof ArrayBuffer);
}
