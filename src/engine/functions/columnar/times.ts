// The fields and truncations of dates and timestamps that integer arithmetic can compute.
import { BIGINT, INT, type DataType } from '../../core/types';
import { fixedOffset } from '../../core/time/zones';
import { kernel, long, type ColumnarExpr } from './expression';
import type { ScalarForm } from './forms';

const MICROS = { second: 1e6, minute: 60e6, hour: 3600e6, day: 86_400e6 };
type Unit = keyof typeof MICROS;

/** The whole units since 1970, in local time. Undefined in a zone whose offset changes. */
export function localUnits(
  time: ColumnarExpr,
  unit: Unit,
  type: DataType,
  timeZone: string,
): ColumnarExpr | undefined {
  const offset = { timestamp: fixedOffset(timeZone), timestamp_ntz: 0 }[time.type.kind as string];
  if (offset === undefined) return undefined;
  const local = offset === 0 ? time : kernel('+', BIGINT, time, long(offset * MICROS.second));
  return kernel('floor_div', type, local, long(MICROS[unit]));
}

/** The instant at which such a unit starts. Undefined in a zone whose offset changes. */
export function startOf(
  units: ColumnarExpr,
  unit: Unit,
  type: DataType,
  timeZone: string,
): ColumnarExpr | undefined {
  const offset = fixedOffset(timeZone);
  if (offset === undefined) return undefined;
  if (offset === 0) return kernel('*', type, units, long(MICROS[unit]));
  return kernel('-', type, kernel('*', BIGINT, units, long(MICROS[unit])), long(offset * MICROS.second));
}

export function asTimeField(unit: Exclude<Unit, 'day'>, timeZone: string): ScalarForm {
  return ([time], type) => {
    const units = localUnits(time, unit, BIGINT, timeZone);
    return units && kernel('pmod', type, units, long(unit === 'hour' ? 24 : 60));
  };
}

/** A day's number in its week, from the number that Thursday has, as 1 January 1970 was one. */
export function asWeekday(thursday: number, first: 0 | 1): ScalarForm {
  return ([date], type) =>
    kernel(
      '+',
      type,
      kernel('pmod', INT, kernel('+', BIGINT, date, long(thursday - first)), long(7)),
      long(first),
    );
}

/** `date_trunc`, at a level from a minute to a month. */
export function asTruncation(level: string | undefined, timeZone: string): ScalarForm {
  return ([, time], type) => {
    const unit = level === 'minute' || level === 'hour' ? level : 'day';
    const units = localUnits(time, unit, unit === 'day' ? INT : BIGINT, timeZone);
    if (!units) return undefined;
    if (level === unit) return startOf(units, unit, type, timeZone);
    const past =
      level === 'week'
        ? asWeekday(3, 0)([units], INT)
        : level === 'month' && kernel('-', INT, kernel('day', INT, units), long(1));
    return past ? startOf(kernel('-', BIGINT, units, past), 'day', type, timeZone) : undefined;
  };
}
