const MAX_ITEMS = 100;
const MAX_DEPTH = 5;
const LINE_LENGTH = 80;

/** A value as a cell prints it: a string as it is, and anything else much as it would be written. */
export function inspect(value: unknown): string {
  return typeof value === 'string' ? value : spell(value, []);
}

function spell(value: unknown, above: readonly object[]): string {
  if (typeof value === 'string') return JSON.stringify(value);
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value === 'function') return '[function]';
  if (typeof value !== 'object' || value === null || value instanceof Error || value instanceof RegExp) {
    return String(value);
  }
  if (value instanceof Date) return value.toJSON() ?? 'Invalid Date';
  if (value instanceof Promise) return 'a Promise (use await)';
  if (above.includes(value) || above.length === MAX_DEPTH) return '…';

  const inner = (item: unknown): string => spell(item, [...above, value]);
  const name = value.constructor?.name;
  const label = name === undefined || name === 'Object' || name === 'Array' ? '' : `${name} `;
  function list<T>(open: string, items: readonly T[], text: (item: T) => string, close: string): string {
    const texts = items.slice(0, MAX_ITEMS).map(text);
    if (items.length > MAX_ITEMS) texts.push(`… ${(items.length - MAX_ITEMS).toLocaleString('en')} more`);
    const line = `${label}${open}${texts.join(', ')}${close}`;
    if (line.length <= LINE_LENGTH && !line.includes('\n')) return line;
    return `${label}${open}\n${texts.join(',\n').replace(/^/gm, '  ')}\n${close}`;
  }

  if (value instanceof Map) return list('{', [...value], ([k, v]) => `${inner(k)} => ${inner(v)}`, '}');
  if (Array.isArray(value) || value instanceof Set || ArrayBuffer.isView(value)) {
    return list('[', Array.from(value as Iterable<unknown>), inner, ']');
  }
  return list('{', Object.entries(value), ([k, v]) => `${k}: ${inner(v)}`, '}');
}
