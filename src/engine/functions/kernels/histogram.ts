// The streaming histogram of Ben-Haim and Tom-Tov, with the random choices that make it Spark's.

type Bin = [centre: number, height: number];

const SEED = 31183n;
const MULTIPLIER = 0x5deece66dn;

/** `java.util.Random.nextDouble`. */
function javaRandom(seed: bigint): () => number {
  let state = seed ^ MULTIPLIER;
  const next = (bits: bigint): number => {
    state = BigInt.asUintN(48, state * MULTIPLIER + 11n);
    return Number(state >> (48n - bits));
  };
  return () => (next(26n) * 2 ** 27 + next(27n)) / 2 ** 53;
}

/** Merges the two closest bins. Of equally close pairs, each is as likely. */
function mergeClosest(bins: Bin[], random: () => number): void {
  let [closest, ties] = [0, 1];
  const gap = (i: number): number => bins[i + 1][0] - bins[i][0];
  for (let i = 1; i < bins.length - 1; i++) {
    if (gap(i) < gap(closest)) [closest, ties] = [i, 1];
    else if (gap(i) === gap(closest) && random() <= 1 / ++ties) closest = i;
  }
  const [[x, y], [nextX, nextY]] = bins.slice(closest, closest + 2);
  const height = y + nextY;
  bins.splice(closest, 2, [x * (y / height) + (nextX / height) * nextY, height]);
}

export function histogram(values: readonly number[], size: number): Bin[] {
  const random = javaRandom(SEED);
  const bins: Bin[] = [];
  for (const value of values) {
    const at = bins.findIndex(([centre]) => centre >= value);
    if (bins[at]?.[0] === value) bins[at][1]++;
    else bins.splice(at < 0 ? bins.length : at, 0, [value, 1]);
    if (bins.length > size) mergeClosest(bins, random);
  }
  return bins;
}

export function mergeHistograms(histograms: readonly (readonly Bin[] | null)[], size: number): Bin[] | null {
  const random = javaRandom(SEED);
  const bins: Bin[] = [];
  for (const other of histograms) {
    for (const bin of other ?? []) bins.push(bin);
    bins.sort(([a], [b]) => a - b);
    while (bins.length > size) mergeClosest(bins, random);
  }
  return bins.length > 0 ? bins : null;
}
