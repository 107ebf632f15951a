import { expect, test } from 'vitest';
import { Arena } from './arena';
import { allocatePooled, retainColumns, recycleColumns } from './column-pool';
import { TINYINT } from '../core/types';

const SIZE = 2 ** 20;
const batchOf = (values) => ({
  length: values.length,
  columns: [{ type: TINYINT, length: values.length, values }],
});

test('a later task gets the same memory, zeroed, and the same task does not', () => {
  const [first, second] = [7, 7].map((byte) => allocatePooled(SIZE).fill(byte).buffer);
  expect(first === second).toBe(false);
  recycleColumns();
  const again = allocatePooled(SIZE);
  expect([first, second].includes(again.buffer)).toBe(true);
  expect(again.includes(7)).toBe(false);
});

test('memory stays as it is for as long as any view of it is kept, and for the rest of that task', () => {
  const bytes = allocatePooled(3 * SIZE).fill(7);
  const isLent = () => allocatePooled(3 * SIZE).buffer === bytes.buffer;
  const [letGo, letViewGo] = [bytes, bytes.subarray(8)].map((values) => retainColumns([batchOf(values)]));
  recycleColumns();
  letGo();
  letGo();
  recycleColumns();
  expect(isLent()).toBe(false);
  letViewGo();
  expect([isLent(), bytes.includes(0)]).toEqual([false, false]);
  recycleColumns();
  expect([isLent(), isLent()]).toContain(true);
});

test('a task borrows no more than 160 MB', () => {
  const round = () => {
    recycleColumns();
    return Array.from({ length: 40 }, () => allocatePooled(8 * SIZE).buffer);
  };
  const first = new Set(round());
  expect(round().filter((buffer) => first.has(buffer))).toHaveLength(16);
});

test('an arena and the columns share one pool, but never one buffer', () => {
  recycleColumns();
  const arena = new Arena();
  const [chunk] = arena.reserve(63 * SIZE);
  arena.release();
  const column = allocatePooled(63 * SIZE);
  // Compared here, since a matcher would go through every byte of two different buffers.
  expect([column.buffer === chunk, arena.reserve(63 * SIZE)[0] === chunk]).toEqual([true, false]);
});
