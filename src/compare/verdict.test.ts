import { expect, test } from 'vitest';
import { listOf, reasonText } from '../engine';
import { projectedMs } from './projection';
import { verdictParts } from './verdict';

const verdictOf = (variants) => reasonText(listOf(verdictParts(variants), 'PARTS'));

const variant = (name, times, rest) => ({ name, times, sameResult: true, expectedToFail: false, ...rest });
const FAST = variant('a', [100, 104, 110]);

test.each([
  [[variant('b', [200, 208, 260])], '“a” is 2.0× as fast as “b”; the results are the same.'],
  [[variant('b', [108, 208, 260])], 'There is no clear difference in time; the results are the same.'],
  [[variant('b', [111, 112, 113])], 'There is no clear difference in time; the results are the same.'],
  [
    [
      variant('b', [101, 105, 109]),
      variant('c', [300, 312, 320]),
      variant('d', [1, 1, 1], { sameResult: false }),
    ],
    '“a” is 3.0× as fast as “c”, with no clear difference from “b”; “d” gave a different result.',
  ],
  [
    [variant('b', [50, 52, 54]), variant('c', [300, 312, 320])],
    '“b” is the fastest, 2.0× as fast as “a”; the results are the same.',
  ],
  [[variant('b', [], { error: {}, expectedToFail: true })], 'Only “a” finished; “b” failed, as expected.'],
])('verdict %#', (others, sentence) => expect(verdictOf([FAST, ...others])).toBe(sentence));

test('without a winner, it names a large difference in balance', () => {
  const reading = (name, largestRows) =>
    variant(name, [10, 11], { busiestStage: { reads: 'shuffle', largestRows } });
  expect(verdictOf([reading('a', 9000), reading('b', 1500)])).toContain(
    'read 1,500 rows in “b” and 9,000 in “a”',
  );
  expect(verdictOf([reading('a', 9000), reading('b', 8000)])).not.toContain('reducer');
});

test('one slow run does not undo a wide lead, and scattered runs do not hide a steady one', () => {
  const slow = variant('slow', [200, 205, 210]);
  expect(verdictOf([slow, variant('a', [100, 104, 400])])).toContain('“a” is 2.0× as fast as “slow”');
  expect(verdictOf([slow, variant('a', [178, 179, 400]), variant('b', [179, 180, 181])])).toContain(
    '“b” is 1.1× as fast as “slow”, with no clear difference from “a”',
  );
});

test('a variant that does not beat the first is not called the winner', () => {
  const variants = [FAST, variant('b', [99, 101, 111]), variant('c', [300, 312, 320])];
  expect(verdictOf(variants)).toContain('“a” is 3.0× as fast as “c”, with no clear difference from “b”');
});

test('single runs have no winner', () => {
  expect(verdictOf([variant('a', [10]), variant('b', [900])])).toContain('too few to rank');
});

test('more cores shorten a stage down to its longest task, and stages still wait for each other', () => {
  const stage = (stageId, startTime, endTime) => ({
    kind: 'stage',
    record: { stageId, startTime, endTime, parentIds: [] },
  });
  const task = (stageId, startTime, endTime) => ({
    kind: 'task',
    record: { stageId, startTime, endTime, status: 'success' },
  });
  const events = [
    stage(0, 0, 60),
    task(0, 0, 10),
    task(0, 10, 20),
    task(0, 20, 60),
    stage(1, 70, 75),
    task(1, 70, 75),
  ];
  expect([1, 2, 3, 64].map((cores) => projectedMs(events, cores))).toEqual([65, 55, 45, 45]);
});
