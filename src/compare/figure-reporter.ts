import type { Figure } from './api';

/** The `figure` that a variant calls. */
export function figureReporter(
  report: (name: string, value: Figure) => void,
): (name: unknown, value: unknown) => void {
  return (name, value) => {
    const figure = typeof value === 'bigint' ? Number(value) : (value ?? null);
    if (
      typeof name !== 'string' ||
      (figure !== null && ['object', 'function', 'symbol'].includes(typeof figure))
    )
      throw new TypeError('figure() takes a name, and then a number or a text.');
    report(
      name,
      typeof figure === 'number' && !Number.isFinite(figure) ? String(figure) : (figure as Figure),
    );
  };
}
