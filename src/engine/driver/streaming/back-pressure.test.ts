import { expect, test } from 'vitest';
import { nextLimit } from './back-pressure';

test.each([
  ['shrinks after a batch that overran', 100_000, 10_000, 40_000],
  ['grows after a full batch with time to spare', 100_000, 2000, 200_000],
  ['grows by steps', 100_000, 1, 400_000],
  ['stays after a small batch', 500, 300, 100_000],
  ['never starves the stream', 100_000, 1e9, 10_000],
])('the limit %s', (_, lines, processingMs, limit) => {
  expect(nextLimit(100_000, lines, processingMs, 5000)).toBe(limit);
});
