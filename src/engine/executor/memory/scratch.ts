import { RetryableError } from '../../contract/failures';
import { reason } from '../../core/reason';
import type { FileStore } from '../../storage/store';

/** A file that has gone can be computed again, so the task is worth another attempt. */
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
