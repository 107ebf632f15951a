import { RetryableError } from '../../contract/failures';
import { reason } from '../../core/reason';
import type { FileStore } from '../../storage/store';

/** A missing block file can be recomputed, so the error is retryable. */
export async function readScratch(
  files: FileStore,
  fileId: string,
  start: number,
  end: number,
): Promise<ArrayBuffer> {
  const buffer = await files.readScratch(fileId, start, end);
  if (buffer) return buffer;
  throw new RetryableError(
    reason('BLOCK_FILE_MISSING', 'The block file {fileId} is no longer on disk.', { fileId }),
  );
}
