import fc from 'fast-check';
import { expect, test } from 'vitest';
import { encodeBatch } from '../data/arrow';
import { arrayOf, BIGINT, BOOLEAN, DATE, DOUBLE, INT, SMALLINT, STRING } from '../data/types';
import { batchFromRows } from '../data/values';
import { packFile, unpackFile } from './packed-file';
import { pack, unpack } from './packings';

const word = fc.oneof(fc.nat(3), fc.nat(300), fc.nat(70_000), fc.integer());
const anyWords = fc
  .array(fc.tuple(fc.array(word, { minLength: 2, maxLength: 2 }), fc.nat(20), fc.boolean()), { maxLength: 6 })
  .map((runs) =>
    Int32Array.from(
      runs.flatMap(([[low, high], times, small]) =>
        Array(times)
          .fill([low, small ? 0 : high])
          .flat(),
      ),
    ),
  );

test.each([
  [1, false, ['narrow', 'repeats']],
  [2, false, ['differences', 'narrow', 'repeats']],
  [6, false, ['repeats']],
  [1, true, ['repeats', 'steps']],
])('packing records of %i words (offsets: %s) loses nothing', (width, areOffsets, kinds) => {
  const used = new Set();
  const property = fc.property(anyWords, (given) => {
    const words = areOffsets ? given.sort().subarray(1) : given.subarray(given.length % width);
    const { packing, data } = pack(words, width, areOffsets) ?? {};
    if (!packing) return;
    const back = new Int32Array(words.length);
    unpack(packing, data.slice(), back);
    expect(back).toEqual(words);
    if (words.length > 0) used.add(packing.kind);
  });
  fc.assert(property, { seed: 1, numRuns: 3000 });
  expect([...used].sort()).toEqual(kinds);
});

test('values in steps of any size and unit come back, and take the least room that holds the steps', () => {
  const units = fc.oneof(
    fc.constantFrom(-129, -128, 127, 128, -32_769, -32_768, 32_767, 32_768, -(2 ** 31), 2 ** 31 - 1, 2 ** 31),
    fc.integer({ min: -100, max: 100 }).filter((step) => step !== 0),
  );
  const first = fc.oneof(fc.bigInt(2n ** 53n, 2n ** 63n - 1n), fc.constantFrom(2n ** 63n - 9n, -(2n ** 63n)));
  const unit = fc.constantFrom(1n, 1000n, 1_000_000n);
  const property = fc.property(first, unit, fc.array(units, { maxLength: 3 }), (value, size, given) => {
    const steps = [1, ...given];
    const values = BigInt64Array.of(value, ...steps.map((step) => (value += BigInt(step) * size)));
    const { packing, data } = pack(new Int32Array(values.buffer), 2, false) ?? {};
    const holds = (bytes) =>
      steps.every((step) => step >= -(2 ** (8 * bytes - 1)) && step < 2 ** (8 * bytes - 1));
    expect(packing?.bytes).toBe([1, 2, 4].find(holds));
    if (!packing) return;
    const back = new BigInt64Array(values.length);
    unpack(packing, data.slice(), new Int32Array(back.buffer));
    expect(back).toEqual(values);
  });
  fc.assert(property, { seed: 1, numRuns: 3000 });
});

test.each([20_000, 70_001])(
  'a log of %i rows comes back byte for byte from a third of the room',
  async (length) => {
    const types = [DATE, BIGINT, STRING, BIGINT, STRING, INT, SMALLINT, BOOLEAN, DOUBLE, arrayOf(BIGINT)];
    const rows = Array.from({ length }, (_, i) => [
      20_000 + (i % 9),
      -BigInt(i >> 4) << 40n,
      String(i >> 4).padStart(32, 's'),
      i % 3 ? null : BigInt(i % 200),
      i % 500 ? null : 'x'.repeat(i % 7),
      i,
      i % 100,
      i % 2 === 0,
      0.5,
      i % 4 ? [] : [BigInt(i)],
    ]);
    const stream = encodeBatch(batchFromRows(types, rows));
    const stored = structuredClone(packFile(stream));
    expect(Buffer.compare(await unpackFile(stored), stream)).toBe(0);
    expect(stored.content.size).toBeLessThan(stream.length / 3);
  },
);

test('a packing of a newer version is refused', () => {
  expect(() => unpack({ kind: 'other' }, new Uint8Array(8), new Int32Array(2))).toThrow('newer Shufflebook');
});

test('a small file is stored as it is', async () => {
  const stream = encodeBatch(batchFromRows([INT], [[1]]));
  expect(await unpackFile(packFile(stream))).toEqual(stream);
});
