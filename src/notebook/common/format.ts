import { t } from '#messages';
import { formatDuration as formatInSymbols, type Json } from '../../engine';
import { language, LOCALE } from './language';

export { formatBytes, formatCount } from '../../engine';
export { isNumericType } from '../../export/value-format';

const whole = new Intl.NumberFormat(LOCALE, { maximumFractionDigits: 0 });
const threeDigits = new Intl.NumberFormat(LOCALE, { maximumSignificantDigits: 3 });
const cents = new Intl.NumberFormat(LOCALE, { minimumFractionDigits: 2, maximumFractionDigits: 2 });
const percent = new Intl.NumberFormat(LOCALE, {
  style: 'percent',
  minimumFractionDigits: 1,
  maximumFractionDigits: 1,
});

/** English dates put the day first, and English lists have no comma before "and". */
const PROSE_LOCALE = language === 'en' ? 'en-GB' : LOCALE;
const list = new Intl.ListFormat(PROSE_LOCALE);
const items = new Intl.ListFormat(LOCALE, { style: 'narrow' });

/** "a, b and c". */
export function formatList(texts: readonly string[]): string {
  return list.format(texts);
}

/** "a, b, c". */
export function formatItems(texts: readonly string[]): string {
  return items.format(texts);
}

/** Those of the sentences that there are, as a paragraph. A full-width stop brings its own space. */
export function joinSentences(sentences: readonly (string | false | undefined)[]): string {
  return sentences
    .filter((sentence) => typeof sentence === 'string')
    .reduce((text, next) => (!text || !next || /[。！？]$/.test(text) ? text + next : `${text} ${next}`), '');
}

export function formatDate(date: Date | number, options: Intl.DateTimeFormatOptions): string {
  return new Date(date).toLocaleString(PROSE_LOCALE, options);
}

/** Every language writes ms and s. */
export function formatDuration(ms: number): string {
  if (ms < 59_950) return formatInSymbols(ms);
  const all = Math.round(ms / 1000);
  const [hours, minutes, seconds] = [Math.floor(all / 3600), Math.floor(all / 60) % 60, all % 60];
  return hours === 0
    ? t('{minutes} min {seconds} s', { minutes, seconds })
    : t('{hours, number} h {minutes} min', { hours, minutes });
}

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
