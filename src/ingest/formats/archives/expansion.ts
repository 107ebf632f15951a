import { inputError, type SourceFile } from '../../contract/source-file';

const MAX_ENTRIES = 100_000;

/** Logs pack 5 to 50 times, and deflate cannot pass 1,032. */
const MAX_RATIO = 500;
const ALWAYS_ALLOWED_BYTES = 128 << 20;

/** Deflate is fed this much at a time, which bounds what one step can put in memory. */
const STEP_BYTES = 16 << 10;

export function checkExpansion({ name }: SourceFile, packed: number, unpacked: number): void {
  if (unpacked <= ALWAYS_ALLOWED_BYTES || unpacked <= MAX_RATIO * packed) return;
  throw inputError(
    name,
    `it unpacks to more than ${MAX_RATIO} times its size, which is the limit. If that is right, unpack it first.`,
  );
}

export function checkEntryCount({ name }: SourceFile, count: number): void {
  if (count > MAX_ENTRIES)
    throw inputError(name, `it holds more than ${MAX_ENTRIES} files, which is the limit.`);
}

export function* inSteps(bytes: Uint8Array): Iterable<Uint8Array> {
  for (let at = 0; at < bytes.length; at += STEP_BYTES) yield bytes.subarray(at, at + STEP_BYTES);
}
