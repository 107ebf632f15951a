// The words that mean "none" in an id, as `rows/placeholders.ts` lists them. The general reader counts those records.
import { byteAt } from './cells.as';

/** Each word follows its length, and a length of 0 ends them. */
const words = memory.data(1024);
/** For each first byte, a bit for each length. It rules out nearly every cell at once. */
const lengths = memory.data(4 * 256, 4);

export function placeholderRoom(): usize {
  return words;
}

/** Call it once the words are in their room. */
export function setPlaceholders(): void {
  for (let at = words; byteAt(at) !== 0; at += 1 + byteAt(at)) {
    const entry = lengths + 4 * byteAt(at + 1);
    store<i32>(entry, load<i32>(entry) | (1 << byteAt(at)));
  }
}

export function isPlaceholder(start: usize, end: usize): bool {
  const length = i32(end - start);
  if ((load<i32>(lengths + 4 * byteAt(start)) & (1 << length)) === 0) return false;
  for (let at = words; byteAt(at) !== 0; at += 1 + byteAt(at)) {
    if (byteAt(at) === length && memory.compare(at + 1, start, length) === 0) return true;
  }
  return false;
}
