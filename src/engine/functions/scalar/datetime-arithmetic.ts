// The arithmetic operators on dates, timestamps and intervals.
import {
  BIGINT,
  DATE,
  DAY_TIME_INTERVAL,
  DOUBLE,
  INT,
  STRING,
  TIMESTAMP,
  TIMESTAMP_NTZ,
  YEAR_MONTH_INTERVAL,
  type DataType,
} from '../../core/types';
import type { ExactOperator } from '../kernels/numbers';
import { MICROS_PER_DAY } from '../../core/time/calendar';
import { intervalFields, intervalType } from '../../core/time/intervals';
import { fixedOffset } from '../../core/time/zones';
import { castSql } from '../binding/cast';
import { isDatetime, isExact, isIntegral, isInterval } from '../../core/type-classes';
import { widerType } from '../binding/coercion';
import { numeric, withArguments, zoneOf, type Call } from '../binding/call';
import { cast } from '../binding/fragments';
import { constant, js, toLocal, typed } from '../binding/js-call';
import { exactInJs, strict, type Scalar } from './define';
import { kernel, long } from '../columnar/expression';
import { asKernel } from '../columnar/forms';

function swapped(call: Call, bind: (call: Call) => Scalar | undefined): Scalar | undefined {
  const bound = bind(withArguments(call, call.args.toReversed()));
  return (
    bound && {
      ...bound,
      inputTypes: bound.inputTypes.toReversed(),
      sql: (args, site) => bound.sql(args.toReversed(), site),
      columnar: (args, type) => bound.columnar?.(args.toReversed(), type),
    }
  );
}

function addInterval(call: Call, sign: '+' | '-'): Scalar {
  const [start, interval] = call.types;
  const months = interval.kind === 'year-month-interval';
  if (start.kind === 'date' && (months || intervalFields(interval).join() === 'day')) {
    if (months)
      return strict(DATE, call.types, (date, amount) => cast(`${date} ${sign} to_months(${amount})`, DATE));
    return {
      ...strict(
        DATE,
        call.types,
        (date, amount) => `(${date} ${sign} ${cast(`${amount} // ${MICROS_PER_DAY}`, INT)})`,
      ),
      columnar: ([date, amount]) =>
        kernel(sign, DATE, date, kernel('div', INT, amount, long(Number(MICROS_PER_DAY)))),
    };
  }
  const type = start.kind === 'timestamp_ntz' ? start : TIMESTAMP;
  const zone = zoneOf(call, type);
  const add = (instant: string, amount: string): string => {
    if (months ? fixedOffset(zone) === 0 : fixedOffset(zone) !== undefined) {
      return `(${instant} ${sign} ${months ? 'to_months' : 'to_microseconds'}(${amount}))`;
    }
    return js(
      months ? 'addMonths' : 'addDayTime',
      type,
      typed(instant, type),
      typed(`(${sign} ${amount})`, interval),
      constant(zone),
    );
  };
  if (start.kind !== 'string') {
    const addsMicros = !months && fixedOffset(zone) !== undefined;
    return { ...strict(type, [type, interval], add), columnar: addsMicros ? asKernel(sign) : undefined };
  }
  return strict(STRING, [type, interval], (instant, amount) =>
    castSql(add(instant, amount), type, STRING, 'ansi', zone),
  );
}

function additive(call: Call, sign: '+' | '-', nullOnError: boolean): Scalar | undefined {
  const [left, right] = call.types;
  const common = widerType(left, right);
  if (common && isInterval(common)) {
    if (nullOnError) return exactInJs(sign, [common, common], common, true);
    return strict(common, [common, common], (a, b) => `(${a} ${sign} ${b})`);
  }
  if (isInterval(right) && (isDatetime(left) || left.kind === 'string')) return addInterval(call, sign);
  const days = (isIntegral(right) && right.kind !== 'bigint') || (right.kind === 'void' && sign === '+');
  if (left.kind === 'date' && days)
    return {
      ...strict(DATE, [DATE, INT], (date, count) => `(${date} ${sign} ${count})`),
      columnar: asKernel(sign),
    };
  if (sign === '+' || !common || !isDatetime(common)) return undefined;
  if (common.kind === 'date') {
    return strict(
      intervalType(['day']) ?? DAY_TIME_INTERVAL,
      [DATE, DATE],
      (a, b) => `((${a} - ${b}) * ${MICROS_PER_DAY})`,
    );
  }
  // Spark subtracts local times, so a day with a daylight saving change is still one day.
  const type = call.types.some((operand) => operand.kind === 'timestamp') ? TIMESTAMP : TIMESTAMP_NTZ;
  const micros = (instant: string): string => `epoch_us(${toLocal(instant, zoneOf(call, type))})`;
  return {
    ...strict(DAY_TIME_INTERVAL, [type, type], (a, b) => `(${micros(a)} - ${micros(b)})`),
    columnar: fixedOffset(zoneOf(call, type)) === undefined ? undefined : asKernel('-'),
  };
}

function scaled(call: Call, operator: '*' | '/', nullOnError: boolean): Scalar | undefined {
  const [interval] = call.types;
  if (!isInterval(interval)) return undefined;
  const result: DataType = interval.kind === 'year-month-interval' ? YEAR_MONTH_INTERVAL : DAY_TIME_INTERVAL;
  const factor = numeric(call, 1);
  if (isExact(factor)) return exactInJs(operator, [interval, factor], result, nullOnError);
  return strict(result, [interval, DOUBLE], (amount, by) =>
    js(
      nullOnError ? 'try:scaleInterval' : 'scaleInterval',
      result,
      typed(amount, interval),
      typed(by, DOUBLE),
      constant(operator),
      constant(result),
    ),
  );
}

/** Undefined if the operator has no such meaning for these operands. */
export function datetimeArithmetic(
  call: Call,
  operator: ExactOperator,
  nullOnError: boolean,
): Scalar | undefined {
  const [left, right] = call.types;
  const eitherWay = (bind: (call: Call) => Scalar | undefined): Scalar | undefined =>
    bind(call) ?? swapped(call, bind);
  if (operator === '+') return eitherWay((ordered) => additive(ordered, '+', nullOnError));
  if (operator === '-') return additive(call, '-', nullOnError);
  if (operator === '*') return eitherWay((ordered) => scaled(ordered, '*', nullOnError));
  if (operator === '/') return scaled(call, '/', nullOnError);
  return operator === 'div' && isInterval(left) && left.kind === right.kind
    ? exactInJs('div', call.types, BIGINT, !call.env.ansi)
    : undefined;
}
