import type { Rounding } from '../../core/numbers';
import { BIGINT, decimal, DOUBLE, INT, STRING, type DataType } from '../../core/types';
import { boundedDecimal, isFloating, isIntegral, isInterval } from '../../core/type-classes';
import {
  arity,
  literal,
  numeric,
  withArguments,
  type Call,
  type Definition,
  type Definitions,
} from '../binding/call';
import { castSql } from '../binding/cast';
import { decimalFor } from '../binding/coercion';
import { cast, evaluateOnce, when } from '../binding/fragments';
import { constant, js, typed } from '../binding/js-call';
import { fixed, inJs, native, strict, type Scalar, withColumnar } from './define';
import { asFloorDiv } from '../columnar/forms';

const NAN = "'NaN'::DOUBLE";
/** Rounding further from the point than this changes nothing more, even for a double. */
const MAX_PLACES = 400;
const WIDE = decimal(38, 0);

/** DuckDB raises an error outside a function's domain, where Spark gives NaN or null. */
function within(name: string, domain: (x: string) => string, outside: string): Definition {
  return fixed([DOUBLE], DOUBLE, (arg) =>
    evaluateOnce([arg], (x) => when(`NOT (${domain(x)})`, outside, `${name}(${x})`)),
  );
}

function reciprocal(name: string): Definition {
  return fixed([DOUBLE], DOUBLE, (arg) =>
    evaluateOnce([arg], (x) => when(`isinf(${x})`, NAN, `1 / ${name}(${x})`)),
  );
}

function fromMath(name: string, count = 1): Definition {
  return fixed([DOUBLE, DOUBLE].slice(0, count), DOUBLE, (...args) =>
    js('mathFunction', DOUBLE, constant(name), ...args.map((x) => typed(x, DOUBLE))),
  );
}

/** For a function of doubles whose first `count` arguments may all be intervals of one kind instead. */
function orIntervals(count: number, definition: Definition): Definition {
  return (call): Scalar => {
    const [first] = call.types;
    if (!call.types.some(isInterval) || call.types.slice(0, count).some(({ kind }) => kind !== first.kind))
      return definition(call) as Scalar;
    const binding = definition(
      withArguments(
        call,
        call.args.map((arg, i) => (i < count ? { type: DOUBLE } : arg)),
      ),
    ) as Scalar;
    return {
      ...binding,
      inputTypes: binding.inputTypes.map((type, i) => (i < count ? call.types[i] : type)),
      columnar: undefined,
      sql: (args, site) =>
        binding.sql(
          args.map((sql, i) => (i < count ? cast(sql, DOUBLE) : sql)),
          site,
        ),
    };
  };
}

function rounded(call: Call, rounding: Rounding, type: DataType): Scalar {
  const given = call.args.length > 1 ? (literal(call, 1, INT) as number | null) : 0;
  const places = Math.max(-MAX_PLACES, Math.min(MAX_PLACES, given ?? 0));
  let result = type;
  if (type.kind === 'decimal') {
    const whole = type.precision - type.scale + 1;
    const scale = Math.max(0, Math.min(type.scale, places));
    result = boundedDecimal(Math.max(whole + scale, 1 - places), scale);
  }
  return strict(result, [type, INT].slice(0, call.args.length), (x) => {
    if (given === null) return cast('NULL', result);
    if (isFloating(type))
      return js('roundFloating', type, typed(x, type), constant(places), constant(rounding));
    if (places >= 0 && (rounding === 'half-up' || isIntegral(type))) return cast(x, result);
    if (!call.env.ansi && isIntegral(type)) {
      const exact = js('roundExact', WIDE, typed(x, type), ...[places, rounding, type, WIDE].map(constant));
      return castSql(exact, WIDE, type, 'legacy', 'UTC');
    }
    return js('roundExact', result, typed(x, type), ...[places, rounding, type, result].map(constant));
  });
}

function round(rounding: Rounding): Definition {
  return (call) => {
    arity(call, 1, 2);
    return rounded(call, rounding, numeric(call, 0));
  };
}

function toWhole(rounding: 'floor' | 'ceiling'): Definition {
  return (call) => {
    arity(call, 1, 2);
    const type = numeric(call, 0);
    if (call.args.length === 2) return rounded(call, rounding, decimalFor(type));
    if (isIntegral(type)) return strict(BIGINT, [BIGINT], (x) => x);
    if (type.kind === 'decimal') {
      const result = type.scale === 0 ? type : boundedDecimal(type.precision - type.scale + 1, 0);
      return strict(result, [type], (x) => cast(`${rounding}(${x})`, result));
    }
    // Java's conversion to long makes NaN zero, and saturates at the ends of the range.
    const beyond = (x: string): string =>
      `CASE WHEN isnan(${x}) THEN 0 WHEN ${x} > 0 THEN 9223372036854775807 WHEN ${x} < 0 THEN -9223372036854775808 END`;
    return strict(BIGINT, [DOUBLE], (arg) =>
      evaluateOnce([arg], (x) => `coalesce(TRY_CAST(${rounding}(${x}) AS BIGINT), ${beyond(x)})`),
    );
  };
}

const ln = within('ln', (x) => `${x} > 0`, 'NULL');
const logBase = fixed([DOUBLE, DOUBLE], DOUBLE, (...args) =>
  evaluateOnce(args, (base, x) => when(`${base} > 0 AND ${x} > 0`, `ln(${x}) / ln(${base})`)),
);

export const MATH: Definitions = {
  round: round('half-up'),
  bround: round('half-even'),
  floor: withColumnar(toWhole('floor'), asFloorDiv(1)),
  'ceil ceiling': toWhole('ceiling'),
  rint: fixed([DOUBLE], DOUBLE, (x) =>
    js('roundFloating', DOUBLE, typed(x, DOUBLE), constant(0), constant('half-even')),
  ),
  'sign signum': orIntervals(
    1,
    fixed([DOUBLE], DOUBLE, (arg) => evaluateOnce([arg], (x) => when(`isnan(${x})`, x, `sign(${x})`))),
  ),
  sqrt: within('sqrt', (x) => `${x} >= 0`, NAN),
  cbrt: native('cbrt', [DOUBLE], DOUBLE),
  exp: native('exp', [DOUBLE], DOUBLE),
  expm1: fromMath('expm1'),
  'pow power': native('pow', [DOUBLE, DOUBLE], DOUBLE),
  ln,
  log: (call) => (call.args.length === 1 ? ln : logBase)(call),
  log10: within('log10', (x) => `${x} > 0`, 'NULL'),
  log2: fixed([DOUBLE], DOUBLE, (arg) => evaluateOnce([arg], (x) => when(`${x} > 0`, `ln(${x}) / ln(2)`))),
  log1p: fixed([DOUBLE], DOUBLE, (arg) =>
    evaluateOnce([arg], (x) =>
      when(`${x} > -1`, js('mathFunction', DOUBLE, constant('log1p'), typed(x, DOUBLE))),
    ),
  ),
  ...Object.fromEntries(
    ['sin', 'cos', 'tan'].map((name) => [name, within(name, (x) => `isfinite(${x})`, NAN)]),
  ),
  ...Object.fromEntries(['asin', 'acos'].map((name) => [name, within(name, (x) => `abs(${x}) <= 1`, NAN)])),
  ...Object.fromEntries(
    ['atan', 'sinh', 'cosh', 'tanh', 'degrees', 'radians'].map((name) => [
      name,
      native(name, [DOUBLE], DOUBLE),
    ]),
  ),
  ...Object.fromEntries(['asinh', 'acosh', 'atanh'].map((name) => [name, fromMath(name)])),
  cot: reciprocal('tan'),
  sec: reciprocal('cos'),
  csc: reciprocal('sin'),
  atan2: native('atan2', [DOUBLE, DOUBLE], DOUBLE),
  hypot: fromMath('hypot', 2),
  pi: native('pi', [], DOUBLE),
  e: fixed([], DOUBLE, () => `'${Math.E}'`),
  factorial: fixed([INT], BIGINT, (arg) =>
    evaluateOnce([arg], (n) => when(`${n} BETWEEN 0 AND 20`, `factorial(${n})`)),
  ),
  width_bucket: orIntervals(3, inJs('widthBucket', [DOUBLE, DOUBLE, DOUBLE, BIGINT], BIGINT)),
  conv: (call) => inJs(call.env.ansi ? 'conv' : 'saturatingConv', [STRING, INT, INT], STRING)(call),
  bin: native('bin', [BIGINT], STRING),
};
