import { Arena } from '../batch/arena';
import type { Batch } from '../batch/batch';
import { boundsOf } from '../batch/bounds';
import type { BatchRange } from '../batch/concat';
import { firstWhere } from '../batch/counting';
import { gatherForStream, streamOf } from '../batch/in-stream';
import { batchBytes, columnBytes } from '../batch/layout';
import { isMostlyShared } from '../batch/shared-batch';
import type { DataType, Value } from '../core/types';
import { columnReader } from '../batch/values';
import type { WrittenFile, FileLayout } from '../contract/stage';
import type { FileStore } from '../storage/store';
import type { Rows } from './memory/file-cache';

/** Cuts rows into table files as they come, and stores each as soon as it is whole. No rows make no file. */
export async function writeFiles(
  batches: AsyncIterable<Batch>,
  types: readonly DataType[],
  layout: FileLayout,
  prefix: string,
  store: FileStore,
  keep?: (fileId: string, rows: Rows) => void,
): Promise<WrittenFile[]> {
  const files: WrittenFile[] = [];
  let ranges: BatchRange[] = [];
  let [rows, bytes] = [0, 0];
  /** The sorted run that the open file is a part of. */
  let run: string | undefined;
  let key: Value[] = [];
  /** One file is stored while the next is computed. */
  let storing: Promise<void> = Promise.resolve();

  async function closeFile(): Promise<void> {
    if (rows === 0) return;
    const given = wholeBatch(ranges, layout.width);
    const arena = keep ? undefined : new Arena();
    const batch = given ?? gatherForStream(types.slice(0, layout.width), ranges, arena?.allocateUncleared);
    const fileId = `${prefix}${files.length}`;
    // Shared columns are kept as they are, so that a shuffle need not copy them.
    const stream = isMostlyShared(batch) ? undefined : streamOf(batch);
    await storing;
    const bounds = batch.columns.flatMap((column, i) => boundsOf(column, i) ?? []);
    files.push({
      fileId,
      rows,
      columnBytes: batch.columns.map((column) => columnBytes(column)),
      key,
      ...(bounds.length > 0 && { bounds }),
      ...(run && { run }),
    });
    keep?.(fileId, stream ? { stream } : { batch });
    storing = store.write(fileId, stream ?? batch).then(() => arena?.release());
    storing.catch(() => undefined);
    ranges = [];
    [rows, bytes] = [0, 0];
  }

  try {
    for await (const batch of batches) {
      const readers = layout.keyColumns.map((i) => columnReader(batch.columns[i]));
      const keyAt = (row: number): Value[] => readers.map((read) => read(row));
      for (let start = 0; start < batch.length;) {
        if (rows >= layout.maxRowsPerFile || !sameValue(keyAt(start), key)) {
          await closeFile();
          run = undefined;
        } else if (bytes >= (layout.bytesPerPart ?? Infinity)) {
          run ??= `${prefix}${files.length}`;
          await closeFile();
        }
        key = keyAt(start);
        const limit = Math.min(batch.length, start + layout.maxRowsPerFile - rows);
        const end = firstWhere(start + 1, limit, (row) => !sameValue(keyAt(row), key));
        ranges.push({ batch, start, end });
        rows += end - start;
        bytes += batchBytes(batch, start, end);
        start = end;
      }
    }
    await closeFile();
  } finally {
    await storing;
  }
  return files;
}

/** The first `width` columns, if the ranges are all of one batch. */
function wholeBatch(ranges: readonly BatchRange[], width: number): Batch | undefined {
  const [{ batch, start, end }] = ranges;
  const isWhole = ranges.length === 1 && end - start === batch.length;
  return isWhole ? { length: batch.length, columns: batch.columns.slice(0, width) } : undefined;
}

/** Equal as a sort sees it: NaN equals NaN, and 0 equals -0. */
function sameValue(a: Value, b: Value): boolean {
  if (a === null || b === null || typeof a !== 'object' || typeof b !== 'object') {
    return a === b || Object.is(a, b);
  }
  return a.length === b.length && [...a].every((element, i) => sameValue(element, b[i]));
}
