// A spreadsheet holds a date as a number of days, and only the cell's format tells it from any other number.
export type NumberFormat = 'number' | 'date' | 'date-time' | 'clock' | 'duration';

const DAY_MS = 86_400_000;
const DAYS_1900_TO_1970 = 25_569;
const DAYS_1904_TO_1970 = 24_107;
/** Excel wrongly takes 1900 for a leap year. This is the serial number of its 29 February. */
const PHANTOM_DAY = 60;
const LAST_DAY = 2_957_000;

/** Formats that a file names by number alone. Those from 27 on are East Asian. */
const BUILT_IN: readonly (readonly [first: number, last: number, look: NumberFormat])[] = [
  [14, 17, 'date'],
  [18, 21, 'clock'],
  [22, 22, 'date-time'],
  [27, 31, 'date'],
  [32, 35, 'clock'],
  [36, 36, 'date'],
  [45, 45, 'clock'],
  [46, 46, 'duration'],
  [47, 47, 'clock'],
  [50, 54, 'date'],
  [55, 56, 'clock'],
  [57, 58, 'date'],
];

export function numberFormat(id: number, code: string | undefined): NumberFormat {
  if (code === undefined) return BUILT_IN.find(([first, last]) => id >= first && id <= last)?.[2] ?? 'number';
  const unquoted = code.slice(0, 255).replace(/"[^"]*"|[\\_*]./g, '');
  if (/\[(h+|m+|s+)\]/i.test(unquoted)) return 'duration';
  const letters = unquoted.replace(/\[[^\]]*\]|General/gi, '');
  const hasClock = /[hs]/i.test(letters);
  if (/[yd]|mmm/i.test(letters)) return hasClock ? 'date-time' : 'date';
  if (hasClock) return 'clock';
  // Away from hours and seconds, m is the month. aaa is the weekday in East Asian formats.
  return /m|aaa/i.test(letters) && !/[0#?]/.test(letters) ? 'date' : 'number';
}

export function numberText(stored: string, format: NumberFormat, from1904: boolean): string {
  const value = Number(stored);
  if (!Number.isFinite(value)) return stored;
  if (format === 'number' || value < 0 || value > LAST_DAY) return plainNumber(stored, value);
  const ms = Math.round(value * DAY_MS);
  if (format === 'duration' || (format === 'clock' && value < 366)) {
    return `${String(Math.floor(ms / 3_600_000)).padStart(2, '0')}${isoText(ms).slice(13)}`;
  }
  const epoch = from1904 ? DAYS_1904_TO_1970 : DAYS_1900_TO_1970 - (value < PHANTOM_DAY ? 1 : 0);
  const text = isoText(ms - epoch * DAY_MS);
  return format === 'date' && ms % DAY_MS === 0 ? text.slice(0, 10) : text;
}

/** Past 2^53 the stored text stays: all its digits, or an exponent that shows that some were lost. */
function plainNumber(stored: string, value: number): string {
  return Math.abs(value) > Number.MAX_SAFE_INTEGER ? stored : String(value);
}

function isoText(ms: number): string {
  return new Date(ms)
    .toISOString()
    .replace('T', ' ')
    .replace(/(\.000)?Z$/, '');
}
