import type { Json } from '../../engine';
import { LOCALE } from './language';

export { countOf, formatBytes, formatCount, formatDuration } from '../../engine';
export { LOCALE };
export { isNumericType } from '../../export/value-format';

const whole = new Intl.NumberFormat(LOCALE, { maximumFractionDigits: 0 });
const threeDigits = new Intl.NumberFormat(LOCALE, { maximumSignificantDigits: 3 });
const cents = new Intl.NumberFormat(LOCALE, { minimumFractionDigits: 2, maximumFractionDigits: 2 });
const percent = new Intl.NumberFormat(LOCALE, {
  style: 'percent',
  minimumFractionDigits: 1,
  maximumFractionDigits: 1,
});

export function formatFigure(figure: number): string {
  return (Math.abs(figure) < 100 ? threeDigits : whole).format(figure);
}

/** A log does not name its currency. Large amounts lose their cents. */
export function formatMoney(amount: number): string {
  return (Math.abs(amount) < 10_000 ? cents : whole).format(amount);
}

export function formatShare(share: number): string {
  return share > 0 && share < 0.0005 ? '<0.1%' : percent.format(share);
}

/** Works on the digits as text, so that decimals and integers beyond 2^53 lose none. */
export function groupDigits(number: string): string {
  return number.replace(/^-?\d{4,}/, (digits) => BigInt(digits).toLocaleString(LOCALE));
}

export function valueText(value: Json | undefined): string {
  if (value === null || value === undefined) return '';
  return typeof value === 'object' ? JSON.stringify(value) : String(value);
}

/** `page-flow` becomes `Page flow`. */
export function sentenceCase(name: string): string {
  return name[0].toUpperCase() + name.slice(1).replaceAll('-', ' ');
}

/** "map 3", or "maps 3–5". The range excludes its end. */
export function formatRange(noun: string, from: number, to: number): string {
  return to - from === 1 ? `${noun} ${from}` : `${noun}s ${from}–${to - 1}`;
}
