// Spark's casts on one value without ANSI mode, where they differ from those in cast-value.ts.
import { rescale } from '../numbers';
import { trimAll } from '../time/text';
import { bitWidth, isFloating, isIntegral, isInterval, isNumeric } from '../type-classes';
import type { DataType, Value } from '../types';
import { castValue } from './cast-value';

/** The low bits of an integer, as an integral type holds them. */
function wrapped(value: bigint, type: DataType): Value {
  const low = BigInt.asIntN(bitWidth(type), value);
  return type.kind === 'bigint' ? low : Number(low);
}

/** As Java converts a double: NaN is zero, and the ends of the range take what is beyond them. */
function saturated(value: number, bits: number): bigint {
  if (Number.isNaN(value)) return 0n;
  const limit = 2n ** BigInt(bits - 1);
  return value >= limit ? limit - 1n : value <= -limit ? -limit : BigInt(Math.trunc(value));
}

function bigEndian(value: bigint, type: DataType): Uint8Array {
  const bytes = new Uint8Array(8);
  new DataView(bytes.buffer).setBigInt64(0, value);
  return bytes.slice(8 - bitWidth(type) / 8);
}

/** For types that are not nested. What cannot be cast is null or wraps around, but an interval still throws. */
export function legacyCastValue(value: Value, from: DataType, to: DataType, zone: string): Value {
  if (isInterval(from) || isInterval(to)) return castValue(value, from, to, zone, false);
  if (from.kind === 'date' && (isNumeric(to) || to.kind === 'boolean')) return null;
  if (from.kind === 'boolean' && to.kind === 'timestamp') return BigInt(value as boolean);
  if (isIntegral(from) && to.kind === 'binary') return bigEndian(BigInt(value as number), from);
  if (isFloating(from) && to.kind === 'timestamp')
    return Number.isFinite(value) ? saturated((value as number) * 1e6, 64) : null;
  if (isIntegral(to)) {
    if (isFloating(from)) return wrapped(saturated(value as number, Math.max(32, bitWidth(to))), to);
    if (isNumeric(from)) {
      const scale = from.kind === 'decimal' ? from.scale : 0;
      return wrapped(rescale({ unscaled: BigInt(value as bigint), scale }, 0, 'down'), to);
    }
    const whole = from.kind === 'string' && /^([+-]?)(\d*)\.\d*$/.exec(trimAll(value as string));
    if (whole) return castValue(`${whole[1]}0${whole[2]}`, from, to, zone, true);
  }
  return castValue(value, from, to, zone, true);
}
