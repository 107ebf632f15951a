import type { DataType } from '../../core/types';
import { isIntegral } from '../../core/type-classes';
import { decimalCast } from './decimals';
import { kernel } from './expression';
import type { ScalarForm } from './forms';
import { localUnits, startOf } from './times';
import { isNumber } from './types';

export function asCast(timeZone: string): ScalarForm {
  return ([value], type) => {
    const from = value.type;
    if (value.kind === 'call' && value.name === 'raise_error') return { ...value, type };
    if (value.kind === 'literal' && value.value === null) return { ...value, type };
    if (from.kind === 'decimal' || type.kind === 'decimal') return decimalCast(value, type);
    // A cast between intervals may drop their smaller fields.
    if (from.kind === 'day-time-interval') return undefined;
    if (from.kind === type.kind && (isNumber(type) || type.kind === 'string')) return value;
    if (from.kind === 'date' && type.kind === 'timestamp') return startOf(value, 'day', type, timeZone);
    if (type.kind === 'date') return localUnits(value, 'day', type, timeZone);
    return hasCastKernel(from, type) ? kernel('cast', type, value) : undefined;
  };
}

function hasCastKernel(from: DataType, to: DataType): boolean {
  if (from.kind === 'array' && to.kind === 'array') return hasCastKernel(from.element, to.element);
  if (from.kind === 'string') return isIntegral(to);
  if (from.kind === 'date') return to.kind === 'string';
  return isIntegral(from) && (isIntegral(to) || to.kind === 'string' || to.kind === 'double');
}
