// Which rows to copy, as stretches of neighbouring rows. A log's sessions make those long.

export interface Range {
  readonly start: number;
  readonly end: number;
}

/** The i-th stretch is the rows from `starts[i]` up to `ends[i]` of the source numbered `sources[i]`. */
export interface Picks {
  readonly sources: Int32Array;
  readonly starts: Int32Array;
  readonly ends: Int32Array;
}

export function rowCount(ranges: readonly Range[]): number {
  return ranges.reduce((sum, { start, end }) => sum + end - start, 0);
}

/** Each range whole, one after another. */
export function picksInOrder(ranges: readonly Range[]): Picks {
  const { sources, starts, ends } = emptyPicks(ranges.length);
  ranges.forEach(({ start, end }, i) => {
    sources[i] = i;
    starts[i] = start;
    ends[i] = end;
  });
  return { sources, starts, ends };
}

/** `order` numbers the rows of all the ranges from 0, and has each of them once. */
export function picksOf(ranges: readonly Range[], order: Int32Array): Picks {
  const firsts = new Int32Array(ranges.length + 1);
  ranges.forEach(({ start, end }, i) => (firsts[i + 1] = firsts[i] + end - start));
  const { sources, starts, ends } = emptyPicks(countStretches(order) + ranges.length);
  let count = 0;
  for (let at = 0; at < order.length; count++) {
    const first = order[at];
    const source = lastUpTo(firsts, first);
    const limit = firsts[source + 1];
    let end = first + 1;
    for (at++; end < limit && at < order.length && order[at] === end; at++) end++;
    const shift = ranges[source].start - firsts[source];
    sources[count] = source;
    starts[count] = first + shift;
    ends[count] = end + shift;
  }
  return firstPicks({ sources, starts, ends }, count);
}

/** How many stretches of rising neighbours the row numbers make. */
export function countStretches(rows: Int32Array): number {
  let count = Math.min(rows.length, 1);
  for (let at = 1; at < rows.length; at++) count += Number(rows[at] !== rows[at - 1] + 1);
  return count;
}

export function firstPicks({ sources, starts, ends }: Picks, count: number): Picks {
  return {
    sources: sources.subarray(0, count),
    starts: starts.subarray(0, count),
    ends: ends.subarray(0, count),
  };
}

export function emptyPicks(count: number): Picks {
  return { sources: new Int32Array(count), starts: new Int32Array(count), ends: new Int32Array(count) };
}

function lastUpTo(ascending: Int32Array, value: number): number {
  let low = 0;
  for (let high = ascending.length - 1; high - low > 1;) {
    const middle = (low + high) >>> 1;
    if (ascending[middle] <= value) low = middle;
    else high = middle;
  }
  return low;
}
