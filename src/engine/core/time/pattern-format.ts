import { ShufflebookError } from '../errors';
import { reason } from '../reason';
import { civilFromMicros, daysFromCivil, weekday, type CivilTime } from './calendar';
import { DAY_NAMES, MONTH_NAMES, patternParts, type PatternPart } from './pattern';
import { padded } from './text';
import { instantToLocal, offsetAt } from './zones';

const QUARTERS = ['1st', '2nd', '3rd', '4th'];

function offsetText(letter: string, count: number, offset: number): string {
  const size = Math.abs(offset);
  const sign = offset < 0 ? '-' : '+';
  const hours = Math.floor(size / 3600);
  const [mm, ss] = [padded(Math.floor(size / 60) % 60, 2), padded(size % 60, 2)];
  if (letter === 'O' || (letter === 'Z' && count === 4)) {
    if (offset === 0) return 'GMT';
    const rest = ss !== '00' ? `:${mm}:${ss}` : count === 4 || mm !== '00' ? `:${mm}` : '';
    return `GMT${sign}${padded(hours, count === 4 ? 2 : 1)}${rest}`;
  }
  if (offset === 0 && (letter === 'X' || (letter === 'Z' && count === 5))) return 'Z';
  const style = letter === 'Z' && count < 4 ? 2 : count;
  const fields = [padded(hours, 2)];
  if (style > 1 || mm !== '00') fields.push(mm);
  if (style > 3 && ss !== '00') fields.push(ss);
  return sign + fields.join(style === 3 || style === 5 ? ':' : '');
}

function fieldText(letter: string, count: number, time: CivilTime, instant: bigint, zone: string): string {
  const name = (full: string): string => (count === 4 ? full : full.slice(0, 3));
  switch (letter) {
    case 'G':
      return (time.year > 0 ? ['AD', 'Anno Domini'] : ['BC', 'Before Christ'])[count === 4 ? 1 : 0];
    case 'y': {
      const digits = padded(Math.abs(time.year), count);
      if (count === 2) return digits.slice(-2);
      return (time.year < 0 ? '-' : count > 3 && digits.length > count ? '+' : '') + digits;
    }
    case 'D':
      return padded(daysFromCivil(time) - daysFromCivil({ year: time.year, month: 1, day: 0 }), count);
    case 'M':
    case 'L':
      return count > 2 ? name(MONTH_NAMES[time.month - 1]) : padded(time.month, count);
    case 'd':
      return padded(time.day, count);
    case 'Q':
    case 'q': {
      const quarter = Math.ceil(time.month / 3);
      return count === 4
        ? `${QUARTERS[quarter - 1]} quarter`
        : count === 3
          ? `Q${quarter}`
          : padded(quarter, count);
    }
    case 'E':
      return name(DAY_NAMES[weekday(daysFromCivil(time))]);
    case 'F':
      return String(((time.day - 1) % 7) + 1);
    case 'a':
      return time.hour < 12 ? 'AM' : 'PM';
    case 'h':
      return padded(time.hour % 12 || 12, count);
    case 'K':
      return padded(time.hour % 12, count);
    case 'k':
      return padded(time.hour || 24, count);
    case 'H':
      return padded(time.hour, count);
    case 'm':
      return padded(time.minute, count);
    case 's':
      return padded(time.second, count);
    case 'S':
      return padded(time.micro, 6).padEnd(count, '0').slice(0, count);
    case 'V':
      return zone;
    case 'z':
      throw new ShufflebookError(
        'unsupported',
        reason('UNSUPPORTED_FEATURE', 'Writing zone names (pattern z) is not supported. Use VV or XXX.'),
      );
    default:
      return offsetText(letter, count, offsetAt(instant, zone));
  }
}

/** An instant as `date_format` writes it. */
export function formatWithPattern(instant: bigint, pattern: string, zone: string): string {
  const parts = patternParts(pattern);
  let time = civilFromMicros(instantToLocal(instant, zone));
  // Beside an era, years count from 1 in both directions.
  if (time.year < 1 && parts.some((part) => part.kind === 'field' && part.letter === 'G')) {
    time = { ...time, year: 1 - time.year };
  }
  const write = (part: PatternPart): string => {
    if (part.kind === 'text') return part.text;
    if (part.kind === 'optional') return part.parts.map(write).join('');
    const shown = part.letter === 'G' ? civilFromMicros(instantToLocal(instant, zone)) : time;
    return fieldText(part.letter, part.count, shown, instant, zone);
  };
  return parts.map(write).join('');
}
