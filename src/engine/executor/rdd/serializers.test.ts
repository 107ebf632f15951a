import fc from 'fast-check';
import { expect, test } from 'vitest';
import { hashCode, identityOf } from '../../contract/rdd/keys';
import { serializerFor } from './serializers';

const field = fc.constantFrom('a', 'b', 'c', 'constructor', '0');
const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { depthSize: 'small' },
    fc.oneof(
      fc.double().map((n) => n + 0),
      fc.bigInt(),
      fc.string({ unit: 'binary' }),
      fc.constantFrom(null, undefined, true),
      fc.date({ noInvalidDate: true }),
      fc.uint8Array(),
      fc.int32Array(),
    ),
    fc.array(tie('value'), { maxLength: 3 }),
    fc.array(tie('value'), { maxLength: 3 }).map((items) => new Set(items)),
    fc.array(fc.tuple(field, tie('value')), { maxLength: 3 }).map((entries) => new Map(entries)),
    fc.array(fc.tuple(field, tie('value')), { maxLength: 3 }).map(Object.fromEntries),
  ),
}));

const manyShapes = Array.from({ length: 100 }, (_, i) => ({ [`g${i}`]: { a: i } }));

test.each([
  { kind: 'plain' },
  { kind: 'compact', shapes: [] },
  { kind: 'compact', shapes: [['a', 'b'], ['c'], ['c'], []] },
  { kind: 'compact', shapes: [...Array.from({ length: 31 }, (_, i) => [`f${i}`]), ['a']] },
])('another reader gets each record back, in any order (%#)', (format) => {
  const property = fc.property(fc.array(value, { maxLength: 12 }), (records) => {
    const column = serializerFor(format).write(records);
    records.forEach((record, i) => {
      const one = { ...column, length: 1, offsets: column.offsets.subarray(i, i + 2) };
      expect(serializerFor(format).read({ length: 1, columns: [one] })).toEqual([record]);
    });
  });
  fc.assert(property, { seed: 1, numRuns: 150, examples: [[[manyShapes, manyShapes]]] });
});

test.each([
  ['hello', 99162322],
  [-7, -7],
  [2 ** 32 + 5, 4],
  [2n ** 62n, 2 ** 30],
  [1.5, 1073217536],
  [true, 1231],
  [[1, 2], 994],
])('the hash code of %s is %s', (key, hash) => {
  expect(hashCode(key)).toBe(hash);
});

test('keys are equal by value', () => {
  const same = [
    [-1, -1n],
    [0, -0],
    [[2 ** 40], [2n ** 40n]],
    [
      { a: 1, b: 2 },
      { b: 2, a: 1 },
    ],
  ];
  for (const [a, b] of same)
    expect([identityOf(a) === identityOf(b), hashCode(a)]).toEqual([true, hashCode(b)]);
  const different = [1, '1', [1], '[1]', '\0[1]', null, 'null', ['a,b'], ['a', 'b'], new Date(1)];
  expect(new Set(different.map(identityOf)).size).toBe(different.length);
});
