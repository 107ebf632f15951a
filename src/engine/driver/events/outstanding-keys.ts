// Finds the hot values in one column of a shuffle's key. A whole key would hide them, once a salt is part of it.
import type { Draws } from '../../contract/key-sample';
import { total } from '../../core/total';

const MOST_KEYS = 4;
const LEAST_SHARE = 0.05;
const LEAST_DRAWS = 16;
/** A hot value has this many times the bytes of its column's median value, or else most of all the bytes. */
const FACTOR = 4;
const DOMINANT_SHARE = 2 / 3;

export interface MapSample {
  readonly draws: Draws;
  /** All that the map wrote. */
  readonly bytes: number;
}

interface Tally {
  draws: number;
  bytes: number;
}

/** Of the first column, or if none stands out there, of the column with the most values. A salt has few. */
export function outstandingKeys(samples: readonly MapSample[]): { part: number; keys: string[] } {
  const length = samples.reduce((most, { draws }) => Math.max(most, draws.parts.length), 0);
  const columns = Array.from({ length }, (_, part) => tallies(samples, part));
  const widest = columns.reduce((best, { size }, part) => (size > columns[best].size ? part : best), 0);
  for (const part of length > 0 ? new Set([0, widest]) : []) {
    const keys = hotAmong(columns[part]);
    if (keys.length > 0) return { part, keys };
  }
  return { part: 0, keys: [] };
}

function tallies(samples: readonly MapSample[], part: number): Map<string, Tally> {
  const values = new Map<string, Tally>();
  for (const { draws, bytes } of samples) {
    for (const value of draws.parts.at(part) ?? []) {
      const tally = values.get(value) ?? { draws: 0, bytes: 0 };
      tally.draws++;
      tally.bytes += bytes / draws.reducers.length;
      values.set(value, tally);
    }
  }
  return values;
}

function hotAmong(values: ReadonlyMap<string, Tally>): string[] {
  const sizes = Float64Array.from(values.values(), ({ bytes }) => bytes).sort();
  const all = total(sizes);
  const least = Math.max(
    LEAST_SHARE * all,
    Math.min(FACTOR * sizes[(sizes.length - 1) >> 1], DOMINANT_SHARE * all),
  );
  return [...values]
    .filter(([, { draws, bytes }]) => draws >= LEAST_DRAWS && bytes >= least)
    .sort(([, a], [, b]) => b.bytes - a.bytes)
    .slice(0, MOST_KEYS)
    .map(([key]) => key);
}
