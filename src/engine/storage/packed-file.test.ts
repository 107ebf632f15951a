import fc from 'fast-check';
import { expect, test } from 'vitest';
import { asStream, encodeBatch } from '../batch/arrow';
import { shared } from '../batch/shared-batch';
import { arrayOf, BIGINT, BOOLEAN, DATE, DOUBLE, INT, SMALLINT, STRING } from '../core/types';
import { batchFromRows } from '../batch/values';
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
  [1, ['repeats', 'residuals']],
  [2, ['repeats', 'residuals']],
  [6, ['repeats']],
])('packing records of %i words loses nothing', (width, kinds) => {
  const used = new Set();
  const property = fc.property(anyWords, (given) => {
    const words = given.subarray(given.length % width);
    const { packing, data } = pack(words, width) ?? {};
    if (!packing) return;
    const back = new Int32Array(words.length);
    unpack(packing, data.slice(), back);
    expect(back).toEqual(words);
    if (words.length > 0) used.add(packing.kind);
  });
  fc.assert(property, { seed: 1, numRuns: 3000 });
  expect([...used].sort()).toEqual(kinds);
});

function packedSize(values, width = values.BYTES_PER_ELEMENT / 4) {
  const { packing, data } = pack(new Int32Array(values.buffer), width);
  const back = values.map((value) => value ^ value);
  unpack(packing, data.slice(), new Int32Array(back.buffer));
  expect(Buffer.compare(Buffer.from(back.buffer), Buffer.from(values.buffer))).toBe(0);
  return data.length;
}

test('values in steps of any unit come back, whatever strays lie among them', () => {
  const edge = fc
    .tuple(fc.integer({ min: 0, max: 63 }), fc.constantFrom(-1n, 1n), fc.bigInt(-1n, 1n))
    .map(([bits, sign, off]) => sign * 2n ** BigInt(bits) + off);
  const given = fc.record({
    first: edge,
    unit: fc.constantFrom(1n, 1000n, 1_000_000n),
    steps: fc.array(fc.bigInt(-70n, 70n), { minLength: 1, maxLength: 5 }),
    strays: fc.array(fc.tuple(fc.nat(700), edge), { maxLength: 4 }),
    length: fc.integer({ min: 690, max: 700 }),
  });
  const property = fc.property(given, ({ first, unit, steps, strays, length }) => {
    let value = first * unit;
    const longs = BigInt64Array.from({ length }, (_, i) => (value += steps[i % steps.length] * unit));
    const ints = Int32Array.from(longs, (_, i) => Number(BigInt.asIntN(32, first)) + i * Number(steps[0]));
    for (const [at, stray] of strays) [longs[at], ints[at]] = [stray, Number(BigInt.asIntN(32, stray))];
    packedSize(longs);
    packedSize(ints);
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
});

test.each([4, 6, 8])(
  'ids of %i words of hexadecimal digits take half their room, unless any other byte is among them',
  (width) => {
    const id = fc.string({
      unit: fc.constantFrom(...'0123456789abcdef'),
      minLength: 4 * width,
      maxLength: 4 * width,
    });
    const runs = fc.array(fc.tuple(id, fc.constantFrom(1, 1, 40)), { minLength: 1, maxLength: 5 });
    const property = fc.property(runs, fc.nat(), fc.nat(255), (given, place, stray) => {
      const bytes = new TextEncoder().encode(given.map(([text, times]) => text.repeat(times)).join(''));
      expect(packedSize(new Int32Array(bytes.buffer), width)).toBeLessThanOrEqual(bytes.length / 2);
      bytes[place % bytes.length] = stray;
      const words = new Int32Array(bytes.buffer);
      const kind = pack(words, width)?.packing.kind;
      expect(kind === 'hex').toBe(/[0-9a-f]/.test(String.fromCharCode(stray)));
      if (kind) packedSize(words, width);
    });
    fc.assert(property, { seed: 1, numRuns: 2000 });
  },
);

test.each([
  ['row numbers', (i) => 5_000_000 + i, 0.13],
  ['whole seconds', (i) => 1_750_000_000e6 + (30 * i + (i % 7)) * 1e6 + (i % 3) * 1e6, 1.13],
  ['mostly nulls', (i) => (i % 8 ? 0 : 1000 + (i % 999)), 0.38],
])('%s take a bit each, and the bytes of what is not foreseen', (_, valueOf, bytesEach) => {
  const values = BigInt64Array.from({ length: 8000 }, (_, i) => BigInt(valueOf(i)));
  expect(packedSize(values) / values.length).toBeLessThan(bytesEach);
});

test.each([
  [{ kind: 'narrow', width: 2, bytes: 2 }, [7, 0, 1, 1], [7, 0, 257, 0]],
  [{ kind: 'steps', first: 10 }, [0, 3, 255], [10, 13, 268]],
  [{ kind: 'repeats', width: 1 }, [2, 0, 0, 0, 9, 0, 0, 0], [9, 9]],
  [
    { kind: 'residuals', width: 1, count: 3, follows: true, step: 2, unit: 1 },
    [0b101, 0, 0, 0, 0, 0, 0, 0, 21, 0x1e, 0x03],
    [7, 9, -89],
  ],
  [{ kind: 'hex', words: 2 }, [0x10, 0xa9, 0xfb, 0x00], [0x61393130, 0x30306662]],
  [
    { kind: 'hex', words: 4, further: { kind: 'repeats', width: 1 } },
    [2, 0, 0, 0, 0x10, 0xa9, 0xfb, 0x00],
    [0x61393130, 0x30306662, 0x61393130, 0x30306662],
  ],
])('stored bytes keep their meaning: %o', (packing, bytes, expected) => {
  const words = new Int32Array(expected.length);
  unpack(packing, Uint8Array.from(bytes), words);
  expect([...words]).toEqual(expected);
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
    const batch = batchFromRows(types, rows);
    const inShared = shared({ length, columns: batch.columns.slice(0, 6) });
    for (const file of [encodeBatch(batch), batch, inShared]) {
      const [stream, stored] = [asStream(file), structuredClone(packFile(file))];
      expect(Buffer.compare(await unpackFile(stored), stream)).toBe(0);
      expect(stored.content.size).toBeLessThan(stream.length / 3);
    }
  },
);

test('a packing of a newer version is refused', () => {
  expect(() => unpack({ kind: 'other' }, new Uint8Array(8), new Int32Array(2))).toThrow('newer Shufflebook');
});

test('a small file is stored as it is', async () => {
  const stream = encodeBatch(batchFromRows([INT], [[1]]));
  expect(await unpackFile(packFile(stream))).toEqual(stream);
});
