// The representations of a block on an executor, and the conversions between them.
import type { Batch } from '../../batch/batch';
import { concatBatches } from '../../batch/concat';
import { batchBytes } from '../../batch/layout';
import type { DataType } from '../../core/types';
import type { Sized } from '../../contract/shuffle-blocks';
import { total } from '../../core/total';
import { packBatch, unpackBatch } from '../../batch/block';
import { readScratch } from './scratch';
import type { ExecutorEnvironment } from './task-context';

export type BlockHost = Pick<ExecutorEnvironment, 'executorId' | 'sharedMemory' | 'relations' | 'files'>;

/** JavaScript values, with an estimate of their size. */
export interface ObjectBlock extends Sized {
  readonly value: unknown;
  serialize(): Batch[];
}

export type BlockContent = { readonly types: readonly DataType[] } & (
  { readonly batches: readonly Batch[] } | { readonly objects: ObjectBlock }
);

export type BlockForm =
  /** Columns or a DuckDB table, which `Relations` has under the block's key. */
  | { readonly kind: 'table' }
  | { readonly kind: 'objects'; readonly objects: ObjectBlock }
  | { readonly kind: 'serialized'; readonly buffer: ArrayBufferLike }
  | { readonly kind: 'disk'; readonly fileId: string };

export interface HeldBlock extends Sized {
  readonly key: string;
  readonly types: readonly DataType[];
  readonly form: BlockForm;
}

export function sizeOf(content: BlockContent): Sized {
  if ('objects' in content) return { rows: content.objects.rows, bytes: content.objects.bytes };
  const { batches } = content;
  return {
    rows: total(batches.map(({ length }) => length)),
    bytes: total(batches.map((one) => batchBytes(one))),
  };
}

export function packContent(content: BlockContent, shared: boolean): ArrayBufferLike {
  const batches = 'objects' in content ? content.objects.serialize() : content.batches;
  return packBatch(concatBatches(content.types, batches), shared);
}

export async function batchesOf(
  { key, types, form, bytes }: HeldBlock,
  host: BlockHost,
): Promise<readonly Batch[]> {
  switch (form.kind) {
    case 'table':
      return host.relations.read(key);
    case 'objects':
      return form.objects.serialize();
    case 'serialized': {
      const batch = unpackBatch(types, form.buffer);
      // A browser's TextDecoder refuses views of shared memory.
      return [form.buffer instanceof ArrayBuffer ? batch : concatBatches(types, [batch])];
    }
    case 'disk':
      return [unpackBatch(types, await readScratch(host.files, form.fileId, 0, bytes))];
  }
}
