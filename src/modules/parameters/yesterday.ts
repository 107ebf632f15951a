import { instantToLocal, type Json } from '../../engine';

const WORD = 'yesterday';
const DAY_MS = 86_400_000;

export const FOR_YESTERDAY = { startDate: WORD, endDate: WORD };

/** Steps back on the zone's clock, since a day with a change of the clocks is not 24 hours long. */
export function yesterday(timeZone: string, now: number): string {
  const local = Number(instantToLocal(BigInt(now) * 1000n, timeZone) / 1000n);
  return new Date(local - DAY_MS).toISOString().slice(0, 10);
}

/** Puts the date in place of "yesterday", so that a task's record says which day it was for. */
export function withDates<T extends Json>(param: T, timeZone: string, now = Date.now()): T {
  const given = (param ?? {}) as Record<string, Json | undefined>;
  const keys = Object.keys(FOR_YESTERDAY).filter((key) => {
    const [value, ...others] = [given[key]].flat();
    return others.length === 0 && typeof value === 'string' && value.trim().toLowerCase() === WORD;
  });
  if (keys.length === 0) return param;
  return { ...given, ...Object.fromEntries(keys.map((key) => [key, yesterday(timeZone, now)])) } as T;
}
