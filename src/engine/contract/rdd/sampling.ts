// Seeded draws, so that a task that runs again makes the same ones.
import { keyOrder } from './keys';

export type Random = () => number;

/** SplitMix32, uniform in [0, 1). */
export function seededRandom(seed: number, partition: number): Random {
  let state = mix(mix(seed | 0) + partition);
  return () => mix((state = (state + 0x9e3779b9) | 0)) / 2 ** 32;
}

function mix(word: number): number {
  const once = Math.imul(word ^ (word >>> 16), 0x21f0aaad);
  const twice = Math.imul(once ^ (once >>> 15), 0x735a2d97);
  return (twice ^ (twice >>> 15)) >>> 0;
}

/** Counts exponential gaps, which unlike a product of draws does not underflow for a large mean. */
export function poisson(mean: number, random: Random): number {
  let count = 0;
  for (let time = -Math.log(1 - random()); time < mean; time -= Math.log(1 - random())) count++;
  return count;
}

/** A partition's size, and a uniform sample of its keys. */
export type Sketch = readonly [size: number, keys: readonly unknown[]];

/** Spark's RangePartitioner: bounds that split the sampled weight evenly, and never repeat a key. */
export function rangeBounds(
  sketches: readonly Sketch[],
  partitions: number,
  ascending: readonly boolean[],
): unknown[] {
  const order = keyOrder(ascending);
  const candidates = sketches
    .flatMap(([size, keys]) => keys.map((key) => ({ key, weight: size / keys.length })))
    .sort((a, b) => order(a.key, b.key));
  const step = sketches.reduce((total, [size]) => total + size, 0) / partitions;
  const bounds: unknown[] = [];
  let passed = 0;
  for (const { key, weight } of candidates) {
    if (bounds.length === partitions - 1) break;
    passed += weight;
    const isNew = bounds.length === 0 || order(key, bounds.at(-1)) > 0;
    if (passed >= step * (bounds.length + 1) && isNew) bounds.push(key);
  }
  return bounds;
}
