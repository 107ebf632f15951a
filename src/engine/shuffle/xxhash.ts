// XXH64, as Spark's `xxhash64` uses it.
import type { Column } from '../data/batch';
import { bytesOf, getBit, offsetsOf, viewOf } from '../data/layout';
import { BIGINT } from '../data/types';
import { add, copy, longs, multiply, rotateLeft, words, xor, xorShift } from './longs';
import { SPARK_SEED } from './murmur3';

const PRIMES = [
  0x9e3779b185ebca87n,
  0xc2b2ae3d27d4eb4fn,
  0x165667b19e3779f9n,
  0x85ebca77c2b2ae63n,
  0x27d4eb2f165667c5n,
];

// The registers. There are four lanes, and four of what each adds to the seed at its start.
const P1 = 0;
const P2 = 1;
const P3 = 2;
const P4 = 3;
const P5 = 4;
const LANE_STARTS = 5;
const LANES = 9;
const SEED = 13;
const HASH = 14;
const WORD = 15;

const LANE_ROTATIONS = [1, 7, 12, 18];

longs.set([...PRIMES, PRIMES[0] + PRIMES[1], PRIMES[1], 0n, -PRIMES[0]]);

export const wrap = (value: bigint): bigint => BigInt.asUintN(64, value);

export function xxhashBytes(view: DataView, start: number, end: number, seed: bigint): bigint {
  longs[SEED] = seed;
  hash(view, start, end);
  return longs[HASH];
}

/** `xxhash64` of each string. Neighbours in a log often share a key, which is then hashed once. */
export function xxhashColumn(column: Column): Column {
  const { length, validity } = column;
  const values = new BigInt64Array(length);
  longs[SEED] = BigInt(SPARK_SEED);
  hashRows(new Int32Array(values.buffer), viewOf(bytesOf(column)), offsetsOf(column), validity);
  return { type: BIGINT, length, values };
}

function hashRows(
  target: Int32Array,
  view: DataView,
  offsets: Int32Array,
  validity: Uint8Array | undefined,
): void {
  for (let row = 0, last = -1; 2 * row < target.length; row++) {
    const result = validity && !getBit(validity, row) ? SEED : HASH;
    if (result === HASH && (last < 0 || !sameText(view, offsets, last, row)))
      hash(view, offsets[(last = row)], offsets[row + 1]);
    target[2 * row] = words[2 * result];
    target[2 * row + 1] = words[2 * result + 1];
  }
}

/** From SEED into HASH. */
function hash(view: DataView, start: number, end: number): void {
  let at = end - ((end - start) & 31);
  if (at > start) hashStripes(view, start, at);
  else {
    copy(HASH, SEED);
    add(HASH, P5);
  }
  setWord(end - start);
  add(HASH, WORD);
  for (; at + 8 <= end; at += 8) {
    loadWord(view, at);
    scramble(WORD);
    absorb(27, P1);
    add(HASH, P4);
  }
  for (; at + 4 <= end; at += 4) {
    setWord(view.getInt32(at, true));
    multiply(WORD, P1);
    absorb(23, P2);
    add(HASH, P3);
  }
  for (; at < end; at++) {
    setWord(view.getUint8(at));
    multiply(WORD, P5);
    absorb(11, P1);
  }
  xorShift(HASH, 33);
  multiply(HASH, P2);
  xorShift(HASH, 29);
  multiply(HASH, P3);
  xorShift(HASH, 32);
}

function hashStripes(view: DataView, start: number, end: number): void {
  longs[HASH] = 0n;
  for (let i = 0; i < 4; i++) {
    const lane = LANES + i;
    copy(lane, SEED);
    add(lane, LANE_STARTS + i);
    for (let at = start + 8 * i; at < end; at += 32) {
      loadWord(view, at);
      multiply(WORD, P2);
      add(lane, WORD);
      rotateLeft(lane, 31);
      multiply(lane, P1);
    }
    copy(WORD, lane);
    rotateLeft(WORD, LANE_ROTATIONS[i]);
    add(HASH, WORD);
  }
  for (let lane = LANES; lane < LANES + 4; lane++) {
    scramble(lane);
    xor(HASH, lane);
    multiply(HASH, P1);
    add(HASH, P4);
  }
}

function setWord(low: number): void {
  words[2 * WORD] = low;
  words[2 * WORD + 1] = 0;
}

function loadWord(view: DataView, at: number): void {
  words[2 * WORD] = view.getInt32(at, true);
  words[2 * WORD + 1] = view.getInt32(at + 4, true);
}

function scramble(register: number): void {
  multiply(register, P2);
  rotateLeft(register, 31);
  multiply(register, P1);
}

function absorb(rotation: number, prime: number): void {
  xor(HASH, WORD);
  rotateLeft(HASH, rotation);
  multiply(HASH, prime);
}

function sameText(view: DataView, offsets: Int32Array, a: number, b: number): boolean {
  const end = offsets[a + 1];
  const shift = offsets[b] - offsets[a];
  if (offsets[b + 1] - shift !== end) return false;
  let at = offsets[a];
  for (; at + 4 <= end; at += 4)
    if (view.getInt32(at, true) !== view.getInt32(at + shift, true)) return false;
  for (; at < end; at++) if (view.getUint8(at) !== view.getUint8(at + shift)) return false;
  return true;
}
