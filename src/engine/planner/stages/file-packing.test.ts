import { expect, test } from 'vitest';
import { Settings } from '../../core/settings/settings';
import { packFiles } from './file-packing';
import { chooseBounds } from './range-bounds';

const MB = 2 ** 20;
const files = (count, bytes) =>
  Array.from({ length: count }, (_, i) => ({
    fileId: `f${i}`,
    rows: 1000,
    columnBytes: [bytes],
    partitionValues: [],
  }));
const pack = (given, conf = {}) =>
  packFiles(given, { settings: new Settings(conf), cores: 8, warnings: new Set() });

test('a file of 1 GB is cut into 8 tasks that cover each row once', () => {
  const pieces = pack(files(1, 1024 * MB)).flat();
  expect(pieces.map((piece) => piece.bytes)).toEqual(Array(8).fill(128 * MB));
  expect(pieces.map((piece) => piece.rows[0])).toEqual([
    0,
    ...pieces.slice(0, -1).map((piece) => piece.rows[1]),
  ]);
  expect(pieces.at(-1).rows[1]).toBe(1000);
});

test('100 files of 1 MB are packed 13 to a task', () => {
  expect(pack(files(100, MB)).map((bin) => bin.length)).toEqual([13, 13, 13, 13, 13, 13, 13, 9]);
});

test('maxPartitionNum packs them again', () => {
  expect(pack(files(100, MB), { 'spark.sql.files.maxPartitionNum': '4' })).toHaveLength(4);
});

test('range bounds follow the weights and never repeat a key', () => {
  const bounds = (keys, partitions) =>
    chooseBounds(
      keys.map(([key, weight]) => ({ key: Uint8Array.of(key), weight })),
      partitions,
    ).map(([key]) => key);
  expect(
    bounds(
      [
        [4, 1],
        [1, 1],
        [3, 1],
        [2, 1],
      ],
      2,
    ),
  ).toEqual([2]);
  expect(
    bounds(
      [
        [1, 9],
        [2, 1],
        [3, 1],
        [4, 1],
      ],
      2,
    ),
  ).toEqual([1]);
  expect(bounds(Array(8).fill([7, 1]), 4)).toEqual([7]);
});
