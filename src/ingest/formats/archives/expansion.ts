import { inputError, type SourceFile } from '../../contract/source-file';
import { reason } from '../../../engine';

const MAX_ENTRIES = 100_000;

/** Guards against a zip bomb. Logs compress 5 to 50 times, and deflate at most 1,032 times. */
const MAX_RATIO = 500;
const ALWAYS_ALLOWED_BYTES = 128 << 20;

/** Deflate is fed this much at a time, which bounds what one step can put in memory. */
const STEP_BYTES = 16 << 10;

export function checkExpansion({ name }: SourceFile, packed: number, unpacked: number): void {
  if (unpacked <= ALWAYS_ALLOWED_BYTES || unpacked <= MAX_RATIO * packed) return;
  throw inputError(
    name,
    reason(
      'ARCHIVE_TOO_LARGE',
      'it unpacks to more than {limit} times its size, which is the limit. If that is right, unpack it first.',
      { limit: MAX_RATIO },
    ),
  );
}

export function checkEntryCount({ name }: SourceFile, count: number): void {
  if (count > MAX_ENTRIES)
    throw inputError(
      name,
      reason('TOO_MANY_FILES', 'it holds more than {limit} files, which is the limit.', {
        limit: MAX_ENTRIES,
      }),
    );
}

export function* inSteps(bytes: Uint8Array): Iterable<Uint8Array> {
  for (let at = 0; at < bytes.length; at += STEP_BYTES) yield bytes.subarray(at, at + STEP_BYTES);
}
