// Nondeterministic functions, which keep state from row to row within a partition.
import { hashBytes } from '../../batch/hashing/murmur3';
import { MersenneTwister } from './mersenne-twister';

/** What each call in a task's SQL remembers from row to row. */
export type TaskState = Map<number, unknown>;

const SCALA_ARRAY_SEED = 0x3c074a61;

/** Spark's XORShiftRandom, with its 64 bits held in two halves. */
class XorShift {
  private low: number;
  private high: number;
  private spareGaussian?: number;

  constructor(seed: bigint) {
    const bytes = new DataView(new ArrayBuffer(8));
    bytes.setBigInt64(0, seed);
    this.low = hashBytes(bytes, 0, 8, SCALA_ARRAY_SEED);
    this.high = hashBytes(bytes, 0, 8, this.low);
  }

  next(bits: number): number {
    this.xorShiftedLeft(21);
    this.low ^= this.high >>> 3;
    this.xorShiftedLeft(4);
    return this.low & (-1 >>> (32 - bits));
  }

  nextDouble(): number {
    return (this.next(26) * 2 ** 27 + this.next(27)) / 2 ** 53;
  }

  nextGaussian(): number {
    const spare = this.spareGaussian;
    this.spareGaussian = undefined;
    if (spare !== undefined) return spare;
    for (;;) {
      const [x, y] = [2 * this.nextDouble() - 1, 2 * this.nextDouble() - 1];
      const square = x * x + y * y;
      if (square >= 1 || square === 0) continue;
      const factor = Math.sqrt((-2 * Math.log(square)) / square);
      this.spareGaussian = y * factor;
      return x * factor;
    }
  }

  private xorShiftedLeft(by: number): void {
    this.high ^= (this.high << by) | (this.low >>> (32 - by));
    this.low ^= this.low << by;
  }
}

function generator(task: TaskState, instance: number, seed: string): XorShift {
  if (!task.has(instance)) task.set(instance, new XorShift(BigInt(seed)));
  return task.get(instance) as XorShift;
}

export function rand(task: TaskState, instance: number, seed: string): number {
  return generator(task, instance, seed).nextDouble();
}

export function randn(task: TaskState, instance: number, seed: string): number {
  return generator(task, instance, seed).nextGaussian();
}

function twister(task: TaskState, instance: number, seed: string): MersenneTwister {
  if (!task.has(instance)) task.set(instance, new MersenneTwister(BigInt(seed)));
  return task.get(instance) as MersenneTwister;
}

export function uuid(task: TaskState, instance: number, seed: string): string {
  const random = twister(task, instance, seed);
  // The second word holds the version, 4, and the third the variant.
  const words = [
    random.next(),
    (random.next() & 0xffff0fff) | 0x4000,
    (random.next() & 0x3fffffff) | 0x80000000,
    random.next(),
  ];
  const digits = words.map((word) => (word >>> 0).toString(16).padStart(8, '0')).join('');
  return digits.replace(/(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
}

/** The positions from 1 to `length` in a random order, by Fisher and Yates's inside-out shuffle. */
export function permutation(task: TaskState, instance: number, seed: string, length: number): number[] {
  const random = twister(task, instance, seed);
  const positions: number[] = [];
  for (let i = 0; i < length; i++) {
    const other = random.below(i + 1);
    positions[i] = positions[other];
    positions[other] = i + 1;
  }
  return positions;
}

const ALPHANUMERIC = '0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ';

export function randstr(task: TaskState, instance: number, seed: string, length: number): string {
  const random = generator(task, instance, seed);
  return Array.from({ length }, () => ALPHANUMERIC[Math.abs(random.next(32) % ALPHANUMERIC.length)]).join('');
}

/** Counts from 0. */
export function rowIndex(task: TaskState, instance: number): number {
  const index = (task.get(instance) as number | undefined) ?? 0;
  task.set(instance, index + 1);
  return index;
}
