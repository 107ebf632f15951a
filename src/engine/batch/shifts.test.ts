import fc from 'fast-check';
import { expect, test } from 'vitest';
import { bitmap, getBit, setBit } from './layout';
import { copyBits, copyShifted } from './shifts';

const scrambled = (_, i) => Math.imul(i + 1, 0x9e3779b1) >>> 11;
const nearAny = (...sizes) =>
  fc.tuple(fc.constantFrom(...sizes), fc.nat(40)).map(([size, more]) => size + more);

test('offsets are shifted, and nothing after them changes', () => {
  const property = fc.property(
    nearAny(0, 240, 16_370, 32_750),
    fc.integer({ min: -9, max: 9 }),
    (length, shift) => {
      const source = Int32Array.from({ length: length + 1 }, scrambled).subarray(1);
      const target = new Int32Array(length + 5);
      copyShifted(source, shift, target);
      expect(target.findIndex((word, i) => word !== (i < length ? source[i] + shift : 0))).toBe(-1);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 200 });
});

test('bits go from any place to any other, and leave their neighbours alone', () => {
  const bits = Uint8Array.from({ length: 66_000 }, scrambled);
  const property = fc.property(
    nearAny(0, 500, 3000, 524_280),
    fc.nat(20),
    fc.nat(20),
    fc.boolean(),
    (length, start, first, ones) => {
      const source = ones ? undefined : bits.subarray(0, Math.ceil((start + length) / 8));
      const target = bitmap(first + length + 20);
      for (let i = 0; i < first; i += 2) setBit(target, i);
      const expected = target.slice();
      for (let i = 0; i < length; i++) if (ones || getBit(bits, start + i)) setBit(expected, first + i);
      copyBits(source, start, start + length, target, first);
      expect(Buffer.compare(target, expected)).toBe(0);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 400 });
});
