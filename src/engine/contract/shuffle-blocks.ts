// Where a map's output lies, and which blocks of it a reducer reads.
import type { BatchPick } from '../batch/reorder';
import type { DataType } from '../core/types';
import type { KeyCount } from './events';
import type { Draws } from './key-sample';
import { copyBlock, type Block } from '../batch/block';
import { total } from '../core/total';
import type { PackedParts } from './packing';

export interface Sized {
  readonly rows: number;
  readonly bytes: number;
}

export type MemoryBlock = Block & Sized;

/** One reducer's rows in a scratch file. */
export interface FileBlock extends Sized {
  readonly fileId: string;
  readonly start: number;
  readonly end: number;
  readonly packed?: PackedParts;
}

/** Rows that the map found in shared memory, and left there. */
export interface ListedBlock extends Sized {
  readonly pick: BatchPick;
}

export type StoredBlock = MemoryBlock | FileBlock | ListedBlock;

export type OutputData =
  /** One buffer with an index. */
  | { readonly kind: 'indexed'; readonly buffer: ArrayBufferLike }
  /** By reducer: a block in a buffer of that reducer's own, a list of its rows, or a block in each file that the map spilled. */
  | { readonly kind: 'blocks'; readonly blocks: readonly (readonly StoredBlock[])[] };

export interface MapOutput {
  /** Absent when the map wrote no rows. */
  readonly data?: OutputData;
  /** By reducer. */
  readonly rows: Int32Array;
  readonly bytes: Float64Array;
  /** What it took of memory and of disk. */
  readonly memoryBytes: number;
  readonly diskBytes: number;
  /** Starts the ids of its files. */
  readonly filePrefix: string;
  readonly inputLimit?: number;
  readonly ranSteps?: boolean;
  /** The writer that the task ended with. */
  readonly writer?: string;
  readonly hotKeys?: readonly KeyCount[];
  readonly draws?: Draws;
}

/** The blocks with rows, in an order that does not depend on the writer or on whether it spilled. */
export function blocksFor(
  { data, rows, bytes }: MapOutput,
  types: readonly DataType[],
  reducers: readonly [number, number],
): StoredBlock[] {
  if (!data) return [];
  if (data.kind === 'blocks')
    return data.blocks
      .slice(...reducers)
      .flat()
      .filter((block) => block.rows > 0);
  const size = { rows: total(rows.subarray(...reducers)), bytes: total(bytes.subarray(...reducers)) };
  if (size.rows === 0) return [];
  const block = { buffer: data.buffer, reducers };
  return [{ ...(data.buffer instanceof ArrayBuffer ? copyBlock(types, block) : block), ...size }];
}

/** Those that a message can hand over without a copy. */
export function plainBuffersOf({ data }: MapOutput): ArrayBuffer[] {
  const holders = data?.kind === 'blocks' ? data.blocks.flat() : data ? [data] : [];
  return holders.flatMap((holder) =>
    'buffer' in holder && holder.buffer instanceof ArrayBuffer ? holder.buffer : [],
  );
}

export function totalBytes(items: readonly Pick<Sized, 'bytes'>[]): number {
  return total(items.map((item) => item.bytes));
}
