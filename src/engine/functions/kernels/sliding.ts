// Statistics over a window's moving frame. Each gets a partition's values, null for a row that does not count, and gives
// a result for each row. Frames only move forwards, so a row enters once and leaves once, in at most O(log n) each.
import { compareBytes } from '../../batch/compare-bytes';
import { discreteIndex, hyperLogLog, percentileOf, shapeOf, type Shape } from './estimators';
import { RankCounts } from './rank-counts';

/** See `WindowPartition.frames`. */
export type Bounds = readonly (number | null)[];

interface FrameState<V, R> {
  add(value: V, row: number): void;
  remove(value: V, row: number): void;
  result(): R;
}

function slide<V, R>(
  starts: Bounds,
  ends: Bounds,
  values: readonly (V | null)[],
  state: FrameState<V, R>,
): R[] {
  const none = state.result();
  let [from, to] = [0, 0];
  return starts.map((start, i) => {
    if (start === null) return none;
    for (const end = ends[i] ?? start; to < end; to++)
      if (values[to] !== null) state.add(values[to] as V, to);
    for (; from < start; from++) if (values[from] !== null) state.remove(values[from] as V, from);
    return state.result();
  });
}

/** The dense rank of each row's value, and a row for each rank. */
function ranked<V>(
  values: readonly (V | null)[],
  compare: (a: V, b: V) => number,
): { ranks: Int32Array; rows: number[] } {
  const order = (a: number, b: number): number => compare(values[a] as V, values[b] as V);
  const ranks = new Int32Array(values.length);
  const rows: number[] = [];
  for (const row of [...values.keys()].filter((i) => values[i] !== null).sort(order)) {
    if (rows.length === 0 || order(rows[rows.length - 1], row) !== 0) rows.push(row);
    ranks[row] = rows.length - 1;
  }
  return { ranks, rows };
}

/** NaN is the greatest. */
function compareNumbers(a: number | bigint, b: number | bigint): number {
  return a < b ? -1 : a > b ? 1 : Number(Number.isNaN(a)) - Number(Number.isNaN(b));
}

type Counted = readonly [value: number, frequency: bigint];

export function slidingPercentiles(
  starts: Bounds,
  ends: Bounds,
  values: readonly (Counted | null)[],
  fractions: readonly number[],
  discrete: boolean,
  descending: boolean,
): (number[] | null)[] {
  const { ranks, rows } = ranked(values, ([a], [b]) =>
    descending ? compareNumbers(b, a) : compareNumbers(a, b),
  );
  const counts = new RankCounts(rows.length);
  const at = (index: number): number => (values[rows[counts.rankAt(index)]] as Counted)[0];
  return slide(starts, ends, values, {
    add: ([, frequency], row) => counts.add(ranks[row], Number(frequency)),
    remove: ([, frequency], row) => counts.add(ranks[row], -Number(frequency)),
    result: () =>
      counts.total === 0 ? null : fractions.map((p) => percentileOf(p, counts.total, at, discrete)),
  });
}

export function slidingQuantiles<V extends number | bigint>(
  starts: Bounds,
  ends: Bounds,
  values: readonly (V | null)[],
  fractions: readonly number[],
): ((V | null)[] | null)[] {
  const { ranks, rows } = ranked(values, compareNumbers);
  const counts = new RankCounts(rows.length);
  const at = (fraction: number): V | null =>
    values[rows[counts.rankAt(discreteIndex(fraction, counts.total))]];
  return slide(starts, ends, values, {
    ...counting(counts, ranks),
    result: () => (counts.total === 0 ? null : fractions.map(at)),
  });
}

/**
 * For each row, the position from 1 of a row with the most frequent key, or with the lowest of several. For an empty
 * frame it is past the last row, where a DuckDB list has null.
 */
export function slidingModeRow(starts: Bounds, ends: Bounds, keys: readonly (Uint8Array | null)[]): number[] {
  const { ranks, rows } = ranked(keys, compareBytes);
  const counts = new RankCounts(rows.length);
  return slide(starts, ends, keys, {
    ...counting(counts, ranks),
    result: () => (counts.total === 0 ? keys.length : rows[counts.mostFrequent()]) + 1,
  });
}

function counting(counts: RankCounts, ranks: Int32Array): Omit<FrameState<unknown, never>, 'result'> {
  return { add: (_, row) => counts.add(ranks[row], 1), remove: (_, row) => counts.add(ranks[row], -1) };
}

/** From the entries that `sketchEntry` gave. */
export function slidingSketchEstimate(
  starts: Bounds,
  ends: Bounds,
  entries: readonly (number | null)[],
  precision: number,
): bigint[] {
  const counts = new Map<number, number>();
  const ranks = new Map<number, number>();
  // How many registers have each rank. Empty ones have rank 0.
  const registers = new Float64Array(64).fill(2 ** precision, 0, 1);
  function change(entry: number, by: number): void {
    counts.set(entry, (counts.get(entry) ?? 0) + by);
    const register = entry >> 6;
    const before = ranks.get(register) ?? 0;
    let rank = Math.max(before, entry & 63);
    while (rank > 0 && !counts.get((register << 6) | rank)) rank--;
    ranks.set(register, rank);
    registers[before]--;
    registers[rank]++;
  }
  return slide(starts, ends, entries, {
    add: (entry) => change(entry, 1),
    remove: (entry) => change(entry, -1),
    result: () =>
      hyperLogLog(
        precision,
        registers[0],
        registers.reduce((sum, count, rank) => (count ? sum + count * 2 ** -rank : sum), 0),
      ),
  });
}

type Moments = readonly [n: number, mean: number, m2: number, m3: number, m4: number];

const NO_MOMENTS: Moments = [0, 0, 0, 0, 0];

/** Pébay's pairwise update. */
function merged(a: Moments, b: Moments): Moments {
  if (a[0] === 0 || b[0] === 0) return a[0] === 0 ? b : a;
  const [[na, mean, a2, a3, a4], [nb, , b2, b3, b4]] = [a, b];
  const [n, delta] = [na + nb, b[1] - mean];
  const step = delta / n;
  return [
    n,
    mean + step * nb,
    a2 + b2 + delta * step * na * nb,
    a3 + b3 + delta * step ** 2 * na * nb * (na - nb) + 3 * step * (na * b2 - nb * a2),
    a4 +
      b4 +
      delta * step ** 3 * na * nb * (na * na - na * nb + nb * nb) +
      6 * step ** 2 * (na * na * b2 + nb * nb * a2) +
      4 * step * (na * b3 - nb * a3),
  ];
}

/** The frame is a queue made of two stacks, since subtracting a value that leaves would lose digits. */
export function slidingShape(
  starts: Bounds,
  ends: Bounds,
  values: readonly (number | null)[],
  measure: Shape,
): (number | null)[] {
  const inStack: Moments[] = [];
  const outStack: Moments[] = [];
  let inTotal = NO_MOMENTS;
  return slide(starts, ends, values, {
    add(value): void {
      const one: Moments = [1, value, Number.isNaN(value) ? NaN : 0, 0, 0];
      inStack.push(one);
      inTotal = merged(inTotal, one);
    },
    remove(): void {
      if (outStack.length === 0) {
        for (const one of inStack.splice(0).reverse())
          outStack.push(merged(one, outStack.at(-1) ?? NO_MOMENTS));
        inTotal = NO_MOMENTS;
      }
      outStack.pop();
    },
    result(): number | null {
      const [n, , m2, m3, m4] = merged(outStack.at(-1) ?? NO_MOMENTS, inTotal);
      return m2 === 0 ? null : shapeOf(measure, n, m2, m3, m4);
    },
  });
}
