// What the fast path knows about a cell's text. It may read 16 bytes past the cell.
import { DOT, MINUS, SPACE, ZERO } from '../text/ascii';

export function byteAt(at: usize): i32 {
  return i32(load<u8>(at));
}

export function isDigit(byte: i32): bool {
  return u32(byte - ZERO) <= 9;
}

/** The first byte that is `stop` or a control character. */
export function textEnd(from: usize, stop: i32): usize {
  let at = from;
  let found = 0;
  for (; found === 0; at += 16) {
    const bytes = v128.load(at);
    found = i8x16.bitmask(
      v128.or(i8x16.eq(bytes, i8x16.splat(i8(stop))), i8x16.lt_u(bytes, i8x16.splat(i8(SPACE)))),
    );
  }
  return at - 16 + ctz(found);
}

/** As `isMissing` in `text/cells.ts`: `null`, `NULL` and `\N`. */
export function isMissing(start: usize, end: usize, minusOneToo: bool): bool {
  if (end - start === 4) return load<i32>(start) === 0x6c6c756e || load<i32>(start) === 0x4c4c554e;
  const pair = i32(load<u16>(start));
  return end - start === 2 && (pair === 0x4e5c || (minusOneToo && pair === (MINUS | ((ZERO + 1) << 8))));
}

/** Whether a text needs no trimming: it has no ASCII or Unicode space at either end, no byte-order mark, and no id's `.0`. */
export function isBare(start: usize, end: usize, isId: bool): bool {
  const first = byteAt(start);
  const last = byteAt(end - 1);
  const beforeLast = byteAt(end - 2);
  if (first === SPACE || first === 0xc2 || first === 0xef || last === SPACE) return false;
  if (first === 0xe3 && byteAt(start + 1) === 0x80) return false;
  if (beforeLast === DOT && last === ZERO) return !isId;
  return last < 0x80 || (beforeLast !== 0xc2 && !(last === 0x80 && beforeLast === 0x80));
}

/** Takes one field that is not empty into a record's digest, exactly as `Digests` does. */
export function digested(digest: u64, field: i32, start: usize, end: usize): u64 {
  let low = u32(digest);
  let high = u32(digest >> 32) + field;
  let at = start;
  for (; at + 4 <= end; at += 4) {
    const word = load<u32>(at);
    low = (low ^ word) * 0x9e3779b1;
    low ^= low >> 15;
    high = ((high + word) * 0x85ebca6b) ^ (low >> 7);
  }
  const rest = (u32(end - start) << 24) | (load<u32>(at) & ~(u32.MAX_VALUE << (u32(end - at) << 3)));
  low = (low ^ rest) * 0xc2b2ae35;
  low ^= low >> 15;
  high = ((high + rest) * 0x27d4eb2f) ^ (low >> 7);
  return (u64(high) << 32) | u64(low);
}
