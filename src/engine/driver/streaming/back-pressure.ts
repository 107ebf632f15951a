/** Below this a batch's time is nearly all overhead, and a smaller one would only fall further behind. */
const SMALLEST_LIMIT = 10_000;
/** Leaves time between batches for compaction and queries. */
const BUSY_SHARE = 0.8;
const MOST_GROWTH = 4;

export const FIRST_LIMIT = 100_000;

/** How many lines the next batch may take: what the last one's measured speed fits into the interval. */
export function nextLimit(limit: number, lines: number, processingMs: number, intervalMs: number): number {
  const fits = (lines * BUSY_SHARE * intervalMs) / Math.max(1, processingMs);
  // A small batch that ended in time says nothing about how fast a large one would be.
  if (lines < limit && fits >= lines) return limit;
  return Math.max(SMALLEST_LIMIT, Math.floor(Math.min(fits, MOST_GROWTH * limit)));
}
