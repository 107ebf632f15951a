import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  arrayOf,
  BIGINT,
  DATE,
  decimal,
  DOUBLE,
  FLOAT,
  INT,
  STRING,
  structOf,
  TIMESTAMP,
} from '../../core/types';
import { batchFromRows } from '../values';
import { anyTable } from '../../testing/arbitraries';
import { hashColumns } from './hash-columns';
import { hashBytes, hashValue } from './murmur3';

const byValue = (types, row) => types.reduce((seed, type, i) => hashValue(row[i], type, seed), 42);
const byColumn = (types, rows) => [...hashColumns(batchFromRows(types, rows).columns, rows.length)];

test.each([
  [[STRING, arrayOf(INT), INT], ['Spark', [123], 2], -1321691492],
  [[STRING], ['ABC'], -757602832],
  [[STRING, STRING], ['ABC', 'DEF'], 599895104],
  [
    [
      structOf([
        { name: 'a', type: STRING },
        { name: 'b', type: STRING },
      ]),
    ],
    [['ABC', 'DEF']],
    599895104,
  ],
  [[INT], [0], 933211791],
  [[INT], [1], -559580957],
  [[INT], [-1], -1604776387],
  [[BIGINT], [0n], -1670924195],
  [[BIGINT], [1n], -1712319331],
  [[BIGINT], [-1n], -939490007],
  [[DOUBLE], [1], -460888942],
  [[DOUBLE], [-1], 332927831],
  [[STRING], [''], 142593372],
  [[STRING], ['a'], 1485273170],
  [[STRING], ['abcd'], -396302900],
  [[STRING], ['hello'], -1008564952],
  [[STRING], ['天地'], -1899966402],
  [[STRING], ['😁'], 885025535],
  [[DATE], [19723], -456589419],
  [[TIMESTAMP], [1704067200000000n], 1545358984],
  [[decimal(10, 2)], [12345n], 1416086240],
  [[decimal(38, 2)], [12345n], 589679666],
  [[INT, STRING], [null, null], 42],
])('vector %# hashes as in Spark', (types, row, hash) => {
  expect(byValue(types, row)).toBe(hash);
  expect(byColumn(types, [row])).toEqual([hash]);
});

test.each([
  [0, 593689054],
  [42, -1134849565],
  [-42, -189366624],
  [-(2 ** 31), -1718298732],
  [2 ** 31 - 1, -1653689534],
  [0n, 1669671676],
  [42n, 1871679806],
  [-42n, -846261623],
  [-(2n ** 63n), 1366273829],
  [2n ** 63n - 1n, -2106506049],
])('%s hashes as in Spark from seed 0', (value, hash) => {
  expect(hashValue(value, typeof value === 'bigint' ? BIGINT : INT, 0)).toBe(hash);
});

test('zeros and NaNs each have one hash', () => {
  expect(byValue([DOUBLE, FLOAT], [-0, -0])).toBe(byValue([BIGINT, INT], [0n, 0]));
  expect(byValue([DOUBLE, FLOAT], [NaN, NaN])).toBe(byValue([BIGINT, INT], [0x7ff8n << 48n, 0x7fc00000]));
});

test.each([
  [0n, [0]],
  [128n, [0, 128]],
  [-128n, [128]],
  [-129n, [255, 127]],
])('the wide decimal %s hashes as its shortest bytes', (value, bytes) => {
  expect(byValue([decimal(20, 0)], [value])).toBe(
    hashBytes(new DataView(Uint8Array.from(bytes).buffer), 0, bytes.length, 42),
  );
});

test('columns hash as their values do', () => {
  fc.assert(
    fc.property(anyTable(), ({ types, rows }) => {
      expect(byColumn(types, rows)).toEqual(rows.map((row) => byValue(types, row)));
    }),
    { seed: 2, numRuns: 150 },
  );
});
