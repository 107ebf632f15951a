import { Arena } from '../../batch/arena';
import { columnBuffers } from '../../batch/arrow';
import type { Batch } from '../../batch/batch';
import { allocatePooled } from '../../batch/column-pool';
import { concatRanges } from '../../batch/concat';
import { batchBytes, joinInto } from '../../batch/layout';
import type { DataType } from '../../core/types';
import { LEAST_PACKED_BYTES, packParts, unpackParts } from '../../storage/packed-file';
import type { FileBlock } from '../../contract/shuffle-blocks';
import type { PackedParts } from '../../contract/packing';
import { total } from '../../core/total';
import type { BufferedOutput } from './buffered-output';
import { serialize, unpackBatch, type Serialized } from '../../batch/block';
import { rangesOf, type Run } from './runs';

/** Lays runs out as a file, one reducer after another. A reducer without rows has no block. */
export function layOutFile(
  fileId: string,
  types: readonly DataType[],
  runs: readonly Run[],
  output: BufferedOutput,
): { parts: Uint8Array[]; blocks: (FileBlock | undefined)[] } {
  const parts: Uint8Array[] = [];
  let end = 0;
  const blocks = Array.from({ length: runs[0].index.length - 1 }, (_, reducer) => {
    const ranges = rangesOf(runs, reducer);
    if (ranges.every((range) => range.start === range.end)) return undefined;
    const arena = new Arena();
    const batch = concatRanges(types, ranges, arena.allocate);
    const { packed, ...block } = packedIfLarge(types, serialize(batch), arena);
    output.write(block, (bytes) => parts.push(bytes.slice()));
    const bytes = batchBytes(batch);
    arena.release();
    end += block.size;
    return { fileId, start: end - block.size, end, rows: batch.length, bytes, packed };
  });
  return { parts, blocks };
}

/** The block starts at `offset` in `content`. The rows last for the running task. */
export function readFileBlock(
  types: readonly DataType[],
  { packed }: FileBlock,
  content: ArrayBuffer,
  offset: number,
): Batch {
  return packed
    ? unpackBatch(types, unpackParts(packed, content, offset, allocatePooled).buffer)
    : unpackBatch(types, content, offset);
}

function packedIfLarge(
  types: readonly DataType[],
  block: Serialized,
  { allocateUncleared: allocate }: Arena,
): Serialized & { packed?: PackedParts } {
  if (block.size < LEAST_PACKED_BYTES) return block;
  const bytes = joinInto(allocate(block.size), block.parts);
  const buffers = unpackBatch(types, bytes.buffer, bytes.byteOffset).columns.flatMap(columnBuffers);
  const { pieces, ...packed } = packParts([bytes], buffers, allocate);
  return { parts: pieces, size: total(pieces.map(({ length }) => length)), packed };
}
