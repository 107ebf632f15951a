import fc from 'fast-check';
import { expect, test } from 'vitest';
import { anyTable } from '../testing/arbitraries';
import { decodeBatches, encodeBatch } from './arrow';
import { concatBatches, sliceBatch } from './concat';
import { batchBytes } from './layout';
import { takeBatch } from './take';
import { arrayOf, BIGINT, decimal, INT, STRING } from '../core/types';
import { batchFromRows, rowsOf } from './values';

const options = { seed: 1, numRuns: 150 };

test('rows of every type come back from a batch and from its Arrow stream', () => {
  fc.assert(
    fc.property(anyTable(), ({ types, rows }) => {
      const batch = batchFromRows(types, rows);
      expect(rowsOf(batch)).toEqual(rows);
      expect(decodeBatches(types, [encodeBatch(batch)]).flatMap(rowsOf)).toEqual(rows);
    }),
    options,
  );
});

test('a stream holds a column as often as its batch does', () => {
  fc.assert(
    fc.property(anyTable(), ({ types, rows }) => {
      const twice = (items) => items.flatMap((item) => [item, item]);
      const batch = { length: rows.length, columns: twice(batchFromRows(types, rows).columns) };
      expect(decodeBatches(twice(types), [encodeBatch(batch)]).flatMap(rowsOf)).toEqual(rows.map(twice));
    }),
    options,
  );
});

test('slicing, joining and taking agree with the same on arrays', () => {
  fc.assert(
    fc.property(anyTable(), fc.nat(45), fc.array(fc.nat()), ({ types, rows }, cut, picks) => {
      const batch = batchFromRows(types, rows);
      const swapped = concatBatches(types, [sliceBatch(batch, cut), sliceBatch(batch, 0, cut), batch]);
      expect(rowsOf(swapped)).toEqual([...rows.slice(cut), ...rows.slice(0, cut), ...rows]);
      const order = rows.length === 0 ? [] : picks.map((pick) => pick % rows.length);
      expect(rowsOf(takeBatch(batch, Int32Array.from(order)))).toEqual(order.map((row) => rows[row]));
    }),
    options,
  );
});

test('a size counts values, offsets and validity', () => {
  const batch = batchFromRows(
    [INT, STRING, arrayOf(BIGINT)],
    [
      [1, '天', [1n, 2n]],
      [null, 'ab', []],
    ],
  );
  expect(batchBytes(batch)).toBe(8 + 1 + (8 + 5) + (8 + 16));
  expect(batchBytes(batch, 1, 2)).toBe(4 + 1 + (4 + 2) + 4);
});

test('a stream of other types is refused rather than misread', () => {
  const stream = encodeBatch(batchFromRows([arrayOf(decimal(10, 2))], [[[1n]]]));
  expect(() => decodeBatches([arrayOf(decimal(10, 3))], [stream])).toThrow('array<decimal(10,3)>');
  expect(() => decodeBatches([INT, INT], [stream])).toThrow('Expected 2 columns but got 1');
});
