// Which values can travel between workers, and what they weigh as objects.

/** Says what a value holds that cannot be serialized. */
export class NotSerializable extends Error {}

const MAX_DEPTH = 500;
// What V8 spends, with compressed pointers. JavaScript cannot measure one object, so Spark's way is taken.
const SLOT = 4;
const HEADER = 12;
const BOXED = 12;

export function isPlainObject(value: object): value is Record<string, unknown> {
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

/** Estimates a value's bytes on the heap, as Spark's SizeEstimator does. Throws unless it is plain data. */
export function weigh(value: unknown, onString?: (text: string) => void, depth = 0): number {
  switch (typeof value) {
    case 'string':
      onString?.(value);
      return SLOT + HEADER + value.length;
    case 'number':
      return (value | 0) === value ? SLOT : SLOT + BOXED;
    case 'bigint':
      return SLOT + BOXED + SLOT;
    case 'function':
    case 'symbol':
      throw new NotSerializable(`a ${typeof value}`);
    case 'object':
      return value === null ? SLOT : SLOT + HEADER + weighObject(value, onString, depth + 1);
    default:
      return SLOT;
  }
}

function weighObject(value: object, onString: ((text: string) => void) | undefined, depth: number): number {
  if (depth > MAX_DEPTH) throw new NotSerializable('a value that contains itself or is nested too deeply');
  let bytes = 0;
  if (Array.isArray(value) || value instanceof Set || value instanceof Map) {
    for (const item of value) bytes += weigh(item, onString, depth);
    return HEADER + bytes;
  }
  if (isPlainObject(value)) {
    for (const field in value) bytes += weigh(value[field], onString, depth);
    if (Object.hasOwn(value, '__proto__')) throw new NotSerializable('a field named __proto__');
    return bytes;
  }
  if (value instanceof Date) return BOXED;
  if (ArrayBuffer.isView(value) && !(value instanceof DataView)) return 8 * HEADER + value.byteLength;
  throw new NotSerializable(`an instance of ${value.constructor?.name || 'a class'}`);
}

/** For what tasks share. A change to it would silently reach later tasks, but only on that executor. */
export function deepFreeze(value: unknown): void {
  if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value) || Object.isFrozen(value))
    return;
  Object.freeze(value);
  for (const item of value instanceof Map || value instanceof Set ? value : Object.values(value))
    deepFreeze(item);
}

export const PLAIN_DATA =
  'Use plain data: numbers, strings, booleans, null, bigints, arrays, plain objects, Maps, Sets, Dates and typed arrays.';

/** A value in a few words, for a message. */
export function preview(value: unknown): string {
  const text =
    typeof value === 'object' || typeof value === 'string'
      ? safeJson(value)
      : typeof value === 'function'
        ? 'a function'
        : String(value);
  return text.length > 60 ? `${text.slice(0, 59)}…` : text;
}

function safeJson(value: unknown): string {
  try {
    return JSON.stringify(value, (_, item: unknown) => (typeof item === 'bigint' ? `${item}n` : item));
  } catch {
    return 'a value that contains itself';
  }
}
