// Casts, and the fields of a timestamp that integer division can compute.
import { BIGINT, type DataType } from '../../core/types';
import { fixedOffset } from '../../core/time/zones';
import { isIntegral } from '../../core/type-classes';
import { kernel, long, type ColumnarExpr } from './expression';
import type { ScalarForm } from './forms';
import { isNumber } from './types';

const MICROS_PER_HOUR = 3_600_000_000;

export function asCast(timeZone: string): ScalarForm {
  return ([value], type) => {
    const from = value.type;
    if (from.kind === type.kind && (isNumber(type) || type.kind === 'string')) return value;
    if (value.kind === 'call' && value.name === 'raise_error') return { ...value, type };
    if (from.kind === 'date' && type.kind === 'timestamp') return midnight(value, type, timeZone);
    if (type.kind === 'date') return localUnits(value, 24 * MICROS_PER_HOUR, type, timeZone);
    return hasCastKernel(from, type) ? kernel('cast', type, value) : undefined;
  };
}

export function asHour(timeZone: string): ScalarForm {
  return ([time], type) => {
    const hours = localUnits(time, MICROS_PER_HOUR, BIGINT, timeZone);
    return hours && kernel('pmod', type, hours, long(24));
  };
}

function hasCastKernel(from: DataType, to: DataType): boolean {
  if (from.kind === 'array' && to.kind === 'array') return hasCastKernel(from.element, to.element);
  if (from.kind === 'string') return isIntegral(to);
  if (from.kind === 'date') return to.kind === 'string';
  return isIntegral(from) && (isIntegral(to) || to.kind === 'string' || to.kind === 'double');
}

/** The whole hours or days since 1970, in local time. Undefined in a zone whose offset changes. */
function localUnits(
  time: ColumnarExpr,
  micros: number,
  type: DataType,
  timeZone: string,
): ColumnarExpr | undefined {
  const offset = { timestamp: fixedOffset(timeZone), timestamp_ntz: 0 }[time.type.kind as string];
  if (offset === undefined) return undefined;
  const local = offset === 0 ? time : kernel('+', BIGINT, time, long(offset * 1_000_000));
  return kernel('floor_div', type, local, long(micros));
}

/** Undefined in a zone whose offset changes. */
function midnight(date: ColumnarExpr, type: DataType, timeZone: string): ColumnarExpr | undefined {
  const offset = fixedOffset(timeZone);
  if (offset === undefined) return undefined;
  return kernel('-', type, kernel('*', BIGINT, date, long(24 * MICROS_PER_HOUR)), long(offset * 1_000_000));
}
