import fc from 'fast-check';
import { expect, test } from 'vitest';
import { allocateFresh } from '../batch/arena';
import { encodeBatch } from '../batch/arrow';
import { batchFromRows, rowsOf } from '../batch/values';
import { BIGINT, BOOLEAN, INT, STRING, structOf, TINYINT } from '../core/types';
import { ColumnReader } from './column-reader';
import { packFile } from './packed-file';
import { unpackedFile } from './store';

const ROWS = 9001;
const COLUMNS = [
  [BIGINT, (row) => BigInt(row) * 1_000_000n],
  [BOOLEAN, (row) => (row % 5 === 0 ? null : row % 3 === 0)],
  [STRING, (row) => (row >> 9).toString(16).padStart(32, 'a')],
  [TINYINT, (row) => row % 100],
  [{ kind: 'array', element: INT }, (row) => (row % 7 === 0 ? null : [row, null].slice(row % 3))],
  [STRING, (row) => (row % 4 === 0 ? null : 'é'.repeat(row % 3))],
  [
    structOf([
      { name: 'a', type: INT },
      { name: 'b', type: STRING },
    ]),
    (row) => [row % 9, `k${row}`],
  ],
  [{ kind: 'array', element: STRING }, () => []],
  [INT, () => null],
];
const types = COLUMNS.map(([type]) => type);
const rows = Array.from({ length: ROWS }, (_, row) => COLUMNS.map(([, valueAt]) => valueAt(row)));
const batch = batchFromRows(types, rows);
const plain = (stream) => unpackedFile(new Blob([stream]), stream.length);
const text = (values) =>
  JSON.stringify(values, (_, value) => (typeof value === 'bigint' ? `${value}n` : value));

test.each([
  ['packed from a batch', packFile(batch)],
  ['packed from a stream', packFile(encodeBatch(batch))],
  ['not packed', plain(encodeBatch(batch))],
])('any columns of a file that is %s are read as they were written', async (_, file) => {
  const reader = await ColumnReader.open(file, types);
  const property = fc.asyncProperty(fc.subarray([...types.keys()], { minLength: 1 }), async (wanted) => {
    const columns = await reader.read(wanted, () => allocateFresh);
    const expected = rows.map((row) => wanted.map((i) => row[i]));
    expect(text(rowsOf({ length: ROWS, columns })) === text(expected)).toBe(true);
  });
  await fc.assert(property, { seed: 1, numRuns: 8, examples: [[[...types.keys()]]] });
});

test('a header may be of any size, and only the wanted bytes are fetched', async () => {
  const wide = Array(400).fill(INT);
  const stream = encodeBatch(batchFromRows(wide, Array(1000).fill([...wide.keys()])));
  const [blob, sizes] = [new Blob([stream]), []];
  const slice = (start, end) => (sizes.push(end - start), blob.slice(start, end));
  const reader = await ColumnReader.open(unpackedFile({ slice }, stream.length), wide);
  sizes.length = 0;
  const columns = await reader.read([3, 399], () => allocateFresh);
  expect([columns.map(({ values }) => values[999]), sizes]).toEqual([
    [3, 399],
    [4000, 4000],
  ]);
});

test('other types are refused, and a stream of two batches is left to be read whole', async () => {
  const stream = encodeBatch(batchFromRows([INT], [[1]]));
  await expect(ColumnReader.open(plain(stream), [BIGINT])).rejects.toThrow('Expected column 1');
  const schemaEnd = 8 + new DataView(stream.buffer).getInt32(4, true);
  const twice = Uint8Array.of(...stream.subarray(0, -8), ...stream.subarray(schemaEnd));
  expect(await ColumnReader.open(plain(twice), [INT])).toBeUndefined();
});
