import { ShufflebookError } from './errors';
import { reason, type Reason } from './reason';

export function rowReason(errorClass: string, message: string): Reason {
  return reason(errorClass, `[${errorClass}] {message}`, { message });
}

/** A fault in one row's data, under the name of Spark's error class. The `try_` functions turn it into null. */
export class RowError extends ShufflebookError {
  constructor(errorClass: string, message: string) {
    super('execution', rowReason(errorClass, message));
  }
}

const MAX_QUOTED = 100;

export function quoted(text: string): string {
  return `'${text.length > MAX_QUOTED ? `${text.slice(0, MAX_QUOTED)}…` : text}'`;
}

export function checkedLong(value: bigint): bigint {
  if (BigInt.asIntN(64, value) === value) return value;
  throw new RowError('ARITHMETIC_OVERFLOW', `${value} overflows BIGINT.`);
}
