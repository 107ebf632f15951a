// The proleptic Gregorian calendar, over a wider range of years than `Date` covers.

export const MICROS_PER_SECOND = 1_000_000n;
export const MICROS_PER_MINUTE = 60n * MICROS_PER_SECOND;
export const MICROS_PER_HOUR = 60n * MICROS_PER_MINUTE;
export const MICROS_PER_DAY = 24n * MICROS_PER_HOUR;

export interface CivilDate {
  readonly year: number;
  readonly month: number;
  readonly day: number;
}

export interface CivilTime extends CivilDate {
  readonly hour: number;
  readonly minute: number;
  readonly second: number;
  readonly micro: number;
}

const DAYS_PER_ERA = 146_097;
/** From 0000-03-01 to 1970-01-01. Years that start in March put the leap day last. */
const EPOCH_DAY = 719_468;

export function floorDiv(a: bigint, b: bigint): bigint {
  return a % b < 0n ? a / b - 1n : a / b;
}

export function daysInMonth(year: number, month: number): number {
  if (month === 2) return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 29 : 28;
  return [4, 6, 9, 11].includes(month) ? 30 : 31;
}

export function isValidDate({ year, month, day }: CivilDate): boolean {
  return month >= 1 && month <= 12 && day >= 1 && day <= daysInMonth(year, month);
}

export function isValidTime(time: CivilTime): boolean {
  const { hour, minute, second } = time;
  return isValidDate(time) && Math.min(hour, minute, second) >= 0 && hour < 24 && minute < 60 && second < 60;
}

export function daysFromCivil({ year, month, day }: CivilDate): number {
  const y = month <= 2 ? year - 1 : year;
  const leapDays = Math.floor(y / 4) - Math.floor(y / 100) + Math.floor(y / 400);
  return y * 365 + leapDays + Math.floor((153 * ((month + 9) % 12) + 2) / 5) + day - 1 - EPOCH_DAY;
}

export function civilFromDays(days: number): CivilDate {
  const era = Math.floor((days + EPOCH_DAY) / DAYS_PER_ERA);
  const ofEra = days + EPOCH_DAY - era * DAYS_PER_ERA;
  const leapDays = Math.floor(ofEra / 1460) - Math.floor(ofEra / 36_524) + Math.floor(ofEra / 146_096);
  const y = Math.floor((ofEra - leapDays) / 365);
  const ofYear = ofEra - (365 * y + Math.floor(y / 4) - Math.floor(y / 100));
  const sinceMarch = Math.floor((5 * ofYear + 2) / 153);
  const month = ((sinceMarch + 2) % 12) + 1;
  const day = ofYear - Math.floor((153 * sinceMarch + 2) / 5) + 1;
  return { year: era * 400 + y + (month <= 2 ? 1 : 0), month, day };
}

export function microsFromCivil(time: CivilTime): bigint {
  const ofDay = ((time.hour * 60 + time.minute) * 60 + time.second) * 1e6 + time.micro;
  return BigInt(daysFromCivil(time)) * MICROS_PER_DAY + BigInt(ofDay);
}

export function civilFromMicros(micros: bigint): CivilTime {
  const days = floorDiv(micros, MICROS_PER_DAY);
  const ofDay = Number(micros - days * MICROS_PER_DAY);
  const seconds = Math.floor(ofDay / 1e6);
  const { year, month, day } = civilFromDays(Number(days));
  const hour = Math.floor(seconds / 3600);
  return {
    year,
    month,
    day,
    hour,
    minute: Math.floor(seconds / 60) % 60,
    second: seconds % 60,
    micro: ofDay % 1e6,
  };
}

/** 0 for Monday to 6 for Sunday. */
export function weekday(days: number): number {
  return (((days + 3) % 7) + 7) % 7;
}
