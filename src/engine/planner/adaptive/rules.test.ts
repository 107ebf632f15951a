import { expect, test } from 'vitest';
import { coalescedRanges, targetSize } from './coalesce';
import { localSpecs } from './local-read';
import { reportedSize } from '../statistics/stage-sizes';
import { median, splitByTargetSize } from './skew';

const text = (ranges) => ranges.map(([from, to]) => `[${from},${to})`).join(' ');

test.each([
  [[[10, 0, 20, 0, 0]], 1, 0, '[0,5)'],
  [[[10, 0, 90, 20, 0]], 1, 0, '[0,3) [3,5)'],
  [[[110, 10, 100, 110, 0]], 1, 0, '[0,1) [1,2) [2,3) [3,4)'],
  [[[30, 30, 0, 40, 110]], 1, 0, '[0,4) [4,5)'],
  [[[100, 110, 100, 110, 110]], 1, 0, '[0,1) [1,2) [2,3) [3,4) [4,5)'],
  [
    [
      [0, 10, 0, 20, 0],
      [30, 0, 70, 0, 30],
    ],
    1,
    0,
    '[0,2) [2,4) [4,5)',
  ],
  [
    [
      [10, 5, 5, 0, 20],
      [5, 10, 0, 10, 5],
    ],
    2,
    0,
    '[0,3) [3,5)',
  ],
  [
    [
      [200, 0, 0, 0, 0],
      [100, 0, 300, 0, 0],
    ],
    2,
    0,
    '[0,1) [2,3)',
  ],
  [[[100, 9, 118, 7, 104]], 1, 10, '[0,2) [2,3) [3,5)'],
])('coalescing %j for %i cores with a minimum of %i gives %s', (shuffles, cores, minSize, expected) => {
  const sizes = shuffles[0].map((_, i) => shuffles.reduce((sum, own) => sum + own[i], 0));
  const total = sizes.reduce((sum, size) => sum + size);
  expect(text(coalescedRanges(sizes, targetSize(total, cores, 100, minSize), minSize))).toBe(expected);
});

test.each([
  [
    [15, 90, 15, 15, 15, 90, 15],
    [0, 2, 5],
  ],
  [
    [30, 15, 90, 10, 90, 15, 30],
    [0, 2, 4, 5],
  ],
  [
    [15, 1000, 15, 1000],
    [0, 3],
  ],
  [
    [35, 75, 90, 20, 35, 25, 35],
    [0, 2, 3],
  ],
  [[1000], [0]],
])('a skewed partition with blocks %j is cut before maps %j', (blocks, firsts) => {
  expect(splitByTargetSize(blocks, 100)).toEqual(firsts);
});

test('the median counts empty partitions, averages the middle two, and is at least 1', () => {
  expect([median([9, 0, 0, 4, 7]), median([2, 10, 4, 100]), median([0, 0, 5])]).toEqual([4, 7, 1]);
});

test('a block size is rounded up to a power of 1.1', () => {
  expect([0, 1, 1000, 1_000_000].map(reportedSize)).toEqual([0, 1, 1051, 1_004_475]);
});

test('a local read cuts each map when there are few, and groups maps when there are many', () => {
  expect(localSpecs(2, 5, 5).map(({ maps, reducers }) => text([maps, reducers]))).toEqual([
    '[0,1) [0,3)',
    '[0,1) [3,5)',
    '[1,2) [0,3)',
    '[1,2) [3,5)',
  ]);
  expect(localSpecs(5, 9, 2).map(({ maps, reducers }) => text([maps, reducers]))).toEqual([
    '[0,3) [0,9)',
    '[3,5) [0,9)',
  ]);
});
