// The values of literals that name their type: DATE '2014-04-04', X'1F', INTERVAL 2 DAYS.
import { parseExact, rescale } from '../../core/numbers';
import { BINARY, DATE, STRING, TIMESTAMP, TIMESTAMP_NTZ, type DataType, type Value } from '../../core/types';
import { ShufflebookError } from '../../core/errors';
import { reason } from '../../core/reason';
import { unhex } from '../kernels/encodings';
import { MICROS_PER_DAY } from '../../core/time/calendar';
import {
  FIELD_SIZE,
  intervalFields,
  intervalType,
  isIntervalField,
  parseIntervalFields,
  type IntervalField,
} from '../../core/time/intervals';
import { parseLocalTimestamp } from '../../core/time/text';
import type { Environment } from './binding';
import { castValue } from '../../core/values/cast-value';
import { bitWidth, isDatetime, isNested } from '../../core/type-classes';
import { canCast } from './coercion';

export interface Literal {
  readonly type: DataType;
  readonly value: Value;
}

export interface IntervalPart {
  readonly text: string;
  /** Empty when the text holds its own units, as in `INTERVAL '1 day'`. */
  readonly unit: string;
  readonly to?: string;
}

const DAYS_FROM_TODAY = new Map(Object.entries({ yesterday: -1, today: 0, tomorrow: 1 }));
const OTHER_UNITS = new Map<string, [IntervalField, bigint]>([
  ['week', ['day', 7n * MICROS_PER_DAY]],
  ['millisecond', ['second', 1000n]],
  ['microsecond', ['second', 1n]],
]);

/** Words such as `today`, which Spark reads only in a constant. */
function specialDatetime(text: string, to: DataType, env: Environment): Value {
  const word = text.trim().toLowerCase();
  if (word === 'epoch') return to.kind === 'date' ? 0 : 0n;
  if (word === 'now') return castValue(env.now, TIMESTAMP, to, env.timeZone, true);
  const days = DAYS_FROM_TODAY.get(word);
  if (days === undefined) return null;
  const today = castValue(env.now, TIMESTAMP, DATE, env.timeZone, true) as number;
  return castValue(today + days, DATE, to, env.timeZone, true);
}

/** A literal cast at once. Undefined when that gives no value: the cast is then left to fail if a row reaches it. */
export function castLiteral(
  value: Value,
  from: DataType,
  to: DataType,
  env: Environment,
): { value: Value } | undefined {
  if (!canCast(from, to)) return undefined;
  if (value === null) return { value };
  if (isNested(from)) return undefined;
  const special = from.kind === 'string' && isDatetime(to) ? specialDatetime(value as string, to, env) : null;
  const result = special ?? castValue(value, from, to, env.timeZone, true);
  return result === null ? undefined : { value: result };
}

export function typedLiteral(
  keyword: 'date' | 'timestamp' | 'timestamp_ntz' | 'timestamp_ltz' | 'x',
  text: string,
  env: Environment,
): Literal {
  if (keyword === 'x') {
    const value = unhex(text);
    if (value) return { type: BINARY, value };
  } else {
    const type = keyword === 'date' ? DATE : keyword === 'timestamp_ntz' ? TIMESTAMP_NTZ : TIMESTAMP;
    const cast = castLiteral(text, STRING, type, env);
    const strayZone = type === TIMESTAMP_NTZ && parseLocalTimestamp(text)?.zone !== undefined;
    if (cast && !strayZone) return { type, value: cast.value };
  }
  throw new ShufflebookError(
    'syntax',
    reason('INVALID_TYPED_LITERAL', "[INVALID_TYPED_LITERAL] '{text}' is not a valid {keyword} literal.", {
      text,
      keyword: keyword.toUpperCase(),
    }),
  );
}

function badInterval(problem: string): ShufflebookError {
  return new ShufflebookError(
    'syntax',
    reason('INVALID_INTERVAL_FORMAT', '[INVALID_INTERVAL_FORMAT] {problem}.', { problem }),
  );
}

function singular(unit: string): string {
  return unit.toLowerCase().replace(/s$/, '');
}

function splitUnits(text: string): IntervalPart[] {
  const words = text
    .trim()
    .replace(/^interval\s+/i, '')
    .replace(/([+-])\s+/g, '$1')
    .split(/\s+/);
  if (words.length % 2 === 1) throw badInterval(`The interval '${text}' needs a unit after each number`);
  return words.flatMap((word, i) => (i % 2 === 0 ? [{ text: word, unit: words[i + 1] }] : []));
}

function intervalPart({ text, unit, to }: IntervalPart): {
  fields: readonly IntervalField[];
  amount: bigint;
} {
  const name = singular(unit);
  if (to !== undefined) {
    const end = singular(to);
    const type = isIntervalField(name) && isIntervalField(end) && name !== end && intervalType([name, end]);
    if (!type || intervalFields(type)[0] !== name)
      throw badInterval(`There is no interval from ${unit} to ${to}`);
    const amount = parseIntervalFields(text, intervalFields(type));
    if (amount === undefined) throw badInterval(`'${text}' is not an interval from ${name} to ${end}`);
    return { fields: intervalFields(type), amount };
  }
  const known = isIntervalField(name) ? ([name, FIELD_SIZE[name]] as const) : OTHER_UNITS.get(name);
  if (!known) throw badInterval(`${unit} is not a unit of time`);
  const exact = parseExact(text.replace(/\s/g, ''));
  if (!exact || (exact.scale !== 0 && name !== 'second'))
    throw badInterval(`'${text}' is not a whole number of ${name}s`);
  return {
    fields: [known[0]],
    amount: rescale({ ...exact, unscaled: exact.unscaled * known[1] }, 0, 'down'),
  };
}

export function intervalLiteral(parts: readonly IntervalPart[]): Literal {
  const read = parts.flatMap((part) => (part.unit === '' ? splitUnits(part.text) : [part])).map(intervalPart);
  const type = intervalType(read.flatMap((part) => part.fields));
  if (!type) throw badInterval('An interval cannot mix years or months with days or shorter units');
  const amount = read.reduce((sum, part) => sum + part.amount, 0n);
  if (BigInt.asIntN(bitWidth(type), amount) !== amount) throw badInterval('The interval is too long');
  return { type, value: type.kind === 'year-month-interval' ? Number(amount) : amount };
}
