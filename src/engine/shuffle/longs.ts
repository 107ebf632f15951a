// Unsigned 64-bit arithmetic in place, on numbered registers. BigInts would be allocated at nearly every step.

const REGISTERS = 16;

/** Register `r` is the two words from `2 * r`, the low one first. */
export const words = new Int32Array(2 * REGISTERS);
export const longs = new BigUint64Array(words.buffer);

export function copy(to: number, from: number): void {
  words[2 * to] = words[2 * from];
  words[2 * to + 1] = words[2 * from + 1];
}

export function add(to: number, from: number): void {
  const a = words[2 * to];
  const b = words[2 * from];
  const low = (a + b) | 0;
  words[2 * to] = low;
  words[2 * to + 1] += words[2 * from + 1] + (((a & b) | ((a | b) & ~low)) >>> 31);
}

export function xor(to: number, from: number): void {
  words[2 * to] ^= words[2 * from];
  words[2 * to + 1] ^= words[2 * from + 1];
}

export function multiply(to: number, by: number): void {
  const a = words[2 * to];
  const b = words[2 * by];
  const low = Math.imul(a, b);
  // The product of doubles is off by far less than half of 2^32, so rounding gives its high word exactly.
  const carry = ((a >>> 0) * (b >>> 0) - (low >>> 0)) / 2 ** 32 + 0.5;
  words[2 * to + 1] = (carry | 0) + Math.imul(a, words[2 * by + 1]) + Math.imul(words[2 * to + 1], b);
  words[2 * to] = low;
}

/** By 1 to 31 bits. */
export function rotateLeft(register: number, bits: number): void {
  const low = words[2 * register];
  const high = words[2 * register + 1];
  words[2 * register] = (low << bits) | (high >>> (32 - bits));
  words[2 * register + 1] = (high << bits) | (low >>> (32 - bits));
}

/** `x ^= x >> bits`, for 1 to 63 bits. */
export function xorShift(register: number, bits: number): void {
  const high = words[2 * register + 1];
  if (bits >= 32) words[2 * register] ^= high >>> (bits - 32);
  else {
    words[2 * register] ^= (words[2 * register] >>> bits) | (high << (32 - bits));
    words[2 * register + 1] ^= high >>> bits;
  }
}
