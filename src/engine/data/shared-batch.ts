// Batches in shared memory, which a message passes to another thread without a copy.
import type { Allocate } from './arena';
import type { Batch, Column } from './batch';
import { gatherColumn } from './gather';
import { aligned, bytesOf, columnBytes, viewAs } from './layout';
import { isCommon } from './reorder';

/** A column's three buffers are each padded to eight bytes, and it has one more offset than rows. */
const PADDING_BYTES = 32;
/** Fewer rows cost next to nothing to copy. */
const LEAST_ROWS = 16_384;

/** Whether `shared` takes it, and there are enough rows to gain by that. */
export function isShareable({ length, columns }: Batch): boolean {
  return (
    typeof SharedArrayBuffer === 'function' &&
    length >= LEAST_ROWS &&
    columns.every(({ type }) => isCommon(type))
  );
}

/** Whether most of its columns are in shared memory. */
export function isMostlyShared(batch: Batch): boolean {
  return isShareable(batch) && 2 * batch.columns.filter(isShared).length > batch.columns.length;
}

/** The same rows, with the columns that were not in shared memory copied there. */
export function shared({ length, columns }: Batch): Batch {
  const allocate = sharedRoom(
    columns.reduce((sum, column) => sum + (isShared(column) ? 0 : columnBytes(column) + PADDING_BYTES), 0),
  );
  function copy(column: Column): Column {
    const made = gatherColumn(column.type, [{ column, start: 0, end: length }], allocate);
    return made.validity ? { ...made, validity: copyOf(made.validity, allocate) } : made;
  }
  return { length, columns: columns.map((column) => (isShared(column) ? column : copy(column))) };
}

export function sharedInts(numbers: Int32Array): Int32Array {
  return viewAs(Int32Array, copyOf(viewAs(Uint8Array, numbers), sharedRoom(numbers.byteLength)));
}

function isShared(column: Column): boolean {
  return !(bytesOf(column).buffer instanceof ArrayBuffer);
}

function sharedRoom(bytes: number): Allocate {
  const buffer = new SharedArrayBuffer(bytes);
  let used = 0;
  return (size) => {
    const part = new Uint8Array(buffer, used, size);
    used += aligned(size);
    return part;
  };
}

function copyOf(bytes: Uint8Array, allocate: Allocate): Uint8Array {
  const copy = allocate(bytes.length);
  copy.set(bytes);
  return copy;
}
