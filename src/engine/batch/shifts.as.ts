// SIMD loops that rebase offsets and shift bitmaps. They work in place, and may overrun the end by 16 bytes.
export { reserve } from './reserve.as';

export function addToWords(start: usize, end: usize, amount: i32): void {
  const amounts = i32x4.splat(amount);
  for (let at = start; at < end; at += 16) v128.store(at, i32x4.add(v128.load(at), amounts));
}

/** Drops the first 1 to 7 bits. */
export function dropBits(start: usize, end: usize, count: i32): void {
  const by = u64(count);
  for (let at = start; at < end; at += 8)
    store<u64>(at, (load<u64>(at) >> by) | (load<u64>(at + 8) << (64 - by)));
}
