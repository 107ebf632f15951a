import fc from 'fast-check';
import { expect, test } from 'vitest';
import { anyTable } from '../testing/arbitraries';
import { Arena } from './arena';
import { encodeBatch } from './arrow';
import { gatherForStream, scatterForStream, streamOf } from './in-stream';
import { invertPermutation } from './reorder';
import { sortedRows } from './sort';
import { BIGINT, DOUBLE, INT, STRING } from '../core/types';
import { batchFromRows, rowsOf } from './values';

const options = { seed: 1, numRuns: 100 };

/** Every row number once, in stretches of the given length, the last stretch first. */
function backwards(length, stretch) {
  const rows = Array.from({ length }, (_, row) => row);
  return Int32Array.from(rows.sort((a, b) => Math.floor(b / stretch) - Math.floor(a / stretch)));
}

test('copying picked rows of every type in another order agrees with the same on arrays', () => {
  fc.assert(
    fc.property(anyTable(), fc.nat(), fc.integer({ min: 1, max: 30 }), ({ types, rows }, place, stretch) => {
      const [batch, cut] = [batchFromRows(types, rows), place % (rows.length + 1)];
      const all = Int32Array.from(rows.keys());
      const lists = [all.subarray(cut), backwards(rows.length, 2), all.filter((row) => row % 3 > 0)];
      const joined = lists.flatMap((list) => Array.from(list, (row) => rows[row]));
      const order = backwards(joined.length, stretch);
      const picks = lists.map((list) => ({ batch, rows: list }));
      expect(rowsOf(scatterForStream(types, picks, invertPermutation(order)))).toEqual(
        Array.from(order, (row) => joined[row]),
      );
    }),
    options,
  );
});

test.each([1, 7, 100])(
  'a large batch, gathered %i rows at a time, lies in the stream that Arrow would write',
  (stretch) => {
    const types = [BIGINT, STRING, STRING, BIGINT, DOUBLE, INT];
    const rows = Array.from({ length: 5003 }, (_, i) => [
      i % 3 ? BigInt(i) : null,
      `row ${i}`,
      null,
      -BigInt(i) << 20n,
      i % 5 ? i / 2 : NaN,
      i === 0 ? null : i,
    ]);
    const order = backwards(rows.length - 1, stretch);
    const batch = scatterForStream(
      types,
      [{ batch: batchFromRows(types, rows), rows: Int32Array.from(rows.keys()).subarray(1) }],
      invertPermutation(order),
    );
    expect(rowsOf(batch)).toEqual(Array.from(order, (row) => rows[row + 1]));
    expect(streamOf(batch).buffer).toBe(batch.columns[0].values.buffer);
    expect(Buffer.compare(streamOf(batch), encodeBatch(batch))).toBe(0);
    const fewer = { ...batch, columns: batch.columns.slice(0, 2) };
    expect(Buffer.compare(streamOf(fewer), encodeBatch(fewer))).toBe(0);
    const ranges = [{ batch, start: stretch, end: batch.length }];
    const inUsedMemory = gatherForStream(types, ranges, (size) => new Uint8Array(size).fill(0xa5));
    expect(Buffer.compare(streamOf(inUsedMemory), streamOf(gatherForStream(types, ranges)))).toBe(0);
  },
);

test('sorting is stable and puts nulls first, however equal keys lie', () => {
  const long = fc.constantFrom(
    null,
    -(2n ** 63n),
    -1n,
    0n,
    1n,
    2n ** 31n,
    2n ** 32n,
    2n ** 32n + 1n,
    ...[0n, 1n, 2n].map((low) => 2n ** 62n + low),
  );
  const row = fc.tuple(fc.constantFrom(null, -(2 ** 31), 0, 7), long, long);
  const compare = (a, b) => (a === b ? 0 : a === null || (b !== null && a < b) ? -1 : 1);
  fc.assert(
    fc.property(
      fc.oneof(fc.array(row, { size: 'medium' }), fc.array(row, { size: 'large' })),
      fc.nat(2),
      (rows, first) => {
        const keys = batchFromRows([INT, BIGINT, BIGINT], rows).columns.slice(first);
        const expected = [...rows.keys()].sort((a, b) =>
          rows[a].reduce((sign, value, i) => sign || (i < first ? 0 : compare(value, rows[b][i])), 0),
        );
        expect([...sortedRows(keys, rows.length)]).toEqual(expected);
      },
    ),
    options,
  );
});

test('an arena lends zeroed memory, and the same again only once it is released', () => {
  const [first, second, third] = [new Arena(), new Arena(), new Arena()];
  const lent = first.allocate(100_001).fill(1);
  expect(first.allocate(100_000).byteOffset).toBe(100_008);
  expect(second.allocate(100_000).buffer).not.toBe(lent.buffer);
  first.release();
  const again = third.allocate(100_000);
  expect(again.buffer).toBe(lent.buffer);
  expect(again.includes(1)).toBe(false);
});
