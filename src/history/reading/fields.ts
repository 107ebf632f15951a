// A log may hold anything, so each field is read as the type that it should have, or else as nothing.
export type Fields = Readonly<Record<string, unknown>>;

const NO_FIELDS: Fields = {};

export function fieldsOf(value: unknown): Fields {
  return typeof value === 'object' && value !== null ? (value as Fields) : NO_FIELDS;
}

export function listOf(value: unknown): readonly unknown[] {
  return Array.isArray(value) ? value : [];
}

export function textOf(value: unknown): string {
  return typeof value === 'string' ? value : '';
}

/** Ids, times and sizes are all whole and not negative. Some are written as text. */
export function wholeOf(value: unknown, fallback = 0): number {
  const number = typeof value === 'string' && value !== '' ? Number(value) : value;
  return Number.isSafeInteger(number) && (number as number) >= 0 ? (number as number) : fallback;
}

const MAX_ID = 2 ** 31 - 1;
const LATEST_TIME = Date.UTC(9999, 0);

/** A Java `int`. */
export function intOf(value: unknown, fallback = 0): number {
  return Math.min(wholeOf(value, fallback), MAX_ID);
}

/** Nothing for the 0 or -1 with which Spark says that it has not happened. */
export function timeOf(value: unknown): number | undefined {
  const time = wholeOf(value);
  return time > 0 && time < LATEST_TIME ? time : undefined;
}

export function clipped(text: string, length: number): string {
  return text.length > length ? `${text.slice(0, length)}…` : text;
}
