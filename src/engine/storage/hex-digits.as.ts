// Lower-case hexadecimal digits, to four bits each and back. Both loops may go 32 bytes too far.

const ZERO: i8 = 0x30;
/** From the character after `9` to `a`. */
const GAP: i8 = 0x27;

/** Overwrites the first half of the digits with their values, by way of `spare`. False, and they stay, if one is no digit. */
export function joinDigits(start: usize, end: usize, spare: usize): bool {
  v128.store(end, i8x16.splat(ZERO));
  for (let at = start, to = spare; at < end; at += 16, to += 8) {
    const digits = v128.load(at);
    const gaps = v128.and(i8x16.gt_s(digits, i8x16.splat(ZERO + 9)), i8x16.splat(GAP));
    const values = v128.and(i8x16.sub(digits, gaps), i8x16.splat(15));
    if (v128.any_true(v128.xor(digitsOf(values), digits))) return false;
    const pairs = v128.and(v128.or(values, i16x8.shr_u(values, 4)), i16x8.splat(0xff));
    v128.store(to, i8x16.narrow_i16x8_u(pairs, pairs));
  }
  memory.copy(start, spare, (end - start) >> 1);
  return true;
}

export function splitDigits(start: usize, end: usize, target: usize): void {
  for (let at = start, to = target; at < end; at += 8, to += 16) {
    const pairs = v128.load8x8_u(at);
    v128.store(to, digitsOf(v128.and(v128.or(pairs, i16x8.shl(pairs, 4)), i8x16.splat(15))));
  }
}

function digitsOf(values: v128): v128 {
  const gaps = v128.and(i8x16.gt_s(values, i8x16.splat(9)), i8x16.splat(GAP));
  return i8x16.add(i8x16.add(values, i8x16.splat(ZERO)), gaps);
}
