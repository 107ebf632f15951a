// A map task's whole output, in one buffer:
//
//   index      Int32 R, then R + 1 row offsets: reducer r owns the rows from offset r up to offset r + 1
//   directory  for each column, depth first: its length, then the start and size of its validity, offsets and values
//   buffers    in Arrow's layout, each aligned to 8 bytes, with the rows in reducer order
import { allocateFresh } from './arena';
import type { Batch, Column } from './batch';
import { concatRanges, type BatchRange } from './concat';
import { gatherColumn } from './gather';
import { aligned, childrenOf, layoutOf, viewAs, joinInto } from './layout';
import type { DataType } from '../core/types';

const ENTRY_WORDS = 7;
const PADDING = new Uint8Array(8);

/** The part of a map's output that belongs to a range of reducers. */
export interface Block {
  readonly buffer: ArrayBufferLike;
  /** Where the output starts, in a buffer that holds several. */
  readonly offset?: number;
  readonly reducers: readonly [number, number];
}

/** An output's bytes in order, as views of its batch. */
export interface Serialized {
  readonly parts: readonly Uint8Array[];
  readonly size: number;
}

/** Without an index, all the rows are one reducer's. */
export function serialize(batch: Batch, index: Int32Array = Int32Array.of(0, batch.length)): Serialized {
  const columns = batch.columns.flatMap(withDescendants);
  const head = new Int32Array(aligned(4 * (1 + index.length + ENTRY_WORDS * columns.length)) / 4);
  head[0] = index.length - 1;
  head.set(index, 1);
  const parts: Uint8Array[] = [viewAs(Uint8Array, head)];
  let [entry, size] = [1 + index.length, head.byteLength];
  for (const { length, validity, offsets, values } of columns) {
    head[entry++] = length;
    for (const part of [validity, offsets, values]) {
      const bytes = part?.byteLength ?? 0;
      head[entry++] = part ? size : 0;
      head[entry++] = bytes;
      if (part) parts.push(viewAs(Uint8Array, part), PADDING.subarray(0, aligned(bytes) - bytes));
      size += aligned(bytes);
    }
  }
  return { parts, size };
}

export function allocate(size: number, shared: boolean): ArrayBufferLike {
  return shared ? new SharedArrayBuffer(size) : new ArrayBuffer(size);
}

/** A batch in a buffer of its own. */
export function packBatch(batch: Batch, shared: boolean): ArrayBufferLike {
  const serialized = serialize(batch);
  return joinInto(new Uint8Array(allocate(serialized.size, shared)), serialized.parts).buffer;
}

export function unpackBatch(types: readonly DataType[], buffer: ArrayBufferLike, offset = 0): Batch {
  return readBlock(types, { buffer, offset, reducers: [0, 1] }).batch;
}

/** The block's rows, as views of its buffer. */
export function readBlock(types: readonly DataType[], { buffer, offset = 0, reducers }: Block): BatchRange {
  const words = new Int32Array(buffer, offset);
  let entry = words[0] + 2;

  function readColumn(type: DataType): Column {
    const length = words[entry];
    const [validity, offsets, values] = [entry + 1, entry + 3, entry + 5].map((at) =>
      words[at] === 0 ? undefined : new Uint8Array(buffer, offset + words[at], words[at + 1]),
    );
    entry += ENTRY_WORDS;
    const layout = layoutOf(type);
    const children =
      layout.kind === 'list' ? [layout.element] : layout.kind === 'struct' ? layout.fields : [];
    return {
      type,
      length,
      validity,
      offsets: offsets && viewAs(Int32Array, offsets),
      values: values && layout.kind === 'fixed' ? viewAs(layout.array, values) : values,
      children: children.map(readColumn),
    };
  }

  const batch = { length: words[1 + words[0]], columns: types.map(readColumn) };
  return { batch, start: words[1 + reducers[0]], end: words[1 + reducers[1]] };
}

/** The block alone in a plain buffer, for when a message would otherwise copy the map's whole output. */
export function copyBlock(types: readonly DataType[], block: Block): Block {
  const batch = concatRanges(types, [readBlock(types, block)]);
  return { buffer: packBatch(batch, false), reducers: [0, 1] };
}

/** A string column may be a view of a few rows of a large buffer. This copies out just those rows. */
function trimmed(column: Column): Column {
  const { type, length, offsets, values } = column;
  const hasOthers = offsets && values && offsets[length] - offsets[0] < values.length;
  return hasOthers ? gatherColumn(type, [{ column, start: 0, end: length }], allocateFresh) : column;
}

function withDescendants(column: Column): Column[] {
  return [trimmed(column), ...childrenOf(column).flatMap(withDescendants)];
}
