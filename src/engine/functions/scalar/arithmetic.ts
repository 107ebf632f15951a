import { absolute } from '../../core/numbers';
import { BIGINT, decimal, DOUBLE, INT, type DataType, type DecimalType } from '../../core/types';
import type { ExactOperator } from '../kernels/numbers';
import {
  asDecimal,
  bitWidth,
  isFloating,
  isIntegral,
  isInterval,
  isNumeric,
  MAX_PRECISION,
} from '../../core/type-classes';
import { castSql } from '../binding/cast';
import { widerType } from '../binding/coercion';
import type { Argument } from '../binding/binding';
import {
  arity,
  invalid,
  numeric,
  typeInMessage,
  type Call,
  type Definition,
  type Definitions,
} from '../binding/call';
import { cast, raise, evaluateOnce, when, widened, wrapAround } from '../binding/fragments';
import { datetimeArithmetic } from './datetime-arithmetic';
import { exactInJs, strict, type Scalar, withColumnar } from './define';
import { decimalOperation } from '../columnar/decimals';
import { kernel, long, type Arithmetic, type ColumnarExpr } from '../columnar/expression';
import { asKernel, type ScalarForm } from '../columnar/forms';
import { isExactNumber, isNumber } from '../columnar/types';

const MIN_ADJUSTED_SCALE = 6;
/** DuckDB keeps a product of narrower decimals in 64 bits, where it may overflow. */
const WIDE_DECIMAL = 19;
const WHOLE_DECIMAL = decimal(MAX_PRECISION, 0);

/** An integer literal beside a decimal counts only the digits it has. */
function operandDecimal({ type, literal }: Argument): DecimalType {
  if (!isIntegral(type) || !literal || literal.value === null || type.kind === 'tinyint')
    return asDecimal(type);
  return decimal(String(absolute(BigInt(literal.value as number))).length, 0);
}

/** The type of the exact result, which may be wider than any decimal. */
function unboundedResult(operator: ExactOperator, a: DecimalType, b: DecimalType): DecimalType {
  const scale = Math.max(a.scale, b.scale);
  const wholes = [a.precision - a.scale, b.precision - b.scale];
  if (operator === '*') return decimal(a.precision + b.precision + 1, a.scale + b.scale);
  if (operator === '+' || operator === '-') return decimal(Math.max(...wholes) + scale + 1, scale);
  if (operator !== '/') return decimal(Math.min(...wholes) + scale, scale);
  const quotientScale = Math.max(MIN_ADJUSTED_SCALE, a.scale + b.precision + 1);
  return decimal(wholes[0] + b.scale + quotientScale, quotientScale);
}

function adjusted({ precision, scale }: DecimalType): DecimalType {
  if (precision <= MAX_PRECISION) return decimal(precision, scale);
  return decimal(
    MAX_PRECISION,
    Math.max(MAX_PRECISION - precision + scale, Math.min(scale, MIN_ADJUSTED_SCALE)),
  );
}

function decimalArithmetic(
  call: Call,
  operator: ExactOperator,
  common: DecimalType,
  nullOnError: boolean,
): Scalar {
  const inputs = call.args.map((arg) => (arg.type.kind === 'void' ? common : operandDecimal(arg)));
  const exact = unboundedResult(operator, inputs[0], inputs[1]);
  const result = operator === 'div' ? BIGINT : adjusted(exact);
  if (operator === 'div' && !call.env.ansi) {
    const quotient = exactInJs(operator, inputs, WHOLE_DECIMAL, true);
    const sql: Scalar['sql'] = (args, site) =>
      castSql(quotient.sql(args, site), WHOLE_DECIMAL, BIGINT, 'legacy', 'UTC');
    return { ...quotient, type: BIGINT, sql };
  }
  if (exact.precision > MAX_PRECISION || !'+-*'.includes(operator))
    return exactInJs(operator, inputs, result, nullOnError || !call.env.ansi);
  return strict(result, inputs, (a, b) => {
    if (operator !== '*') return cast(`${cast(a, result)} ${operator} ${cast(b, result)}`, result);
    const left = exact.precision < WIDE_DECIMAL ? a : cast(a, decimal(exact.precision, inputs[0].scale));
    return cast(`${left} * ${b}`, result);
  });
}

function division(call: Call, operator: ExactOperator, type: DataType, nullOnError: boolean): Scalar {
  const divisor = Number(call.args[1].literal?.value ?? 0);
  const wraps = !call.env.ansi && isIntegral(type);
  const byZero =
    nullOnError || !call.env.ansi
      ? 'NULL'
      : raise('DIVIDE_BY_ZERO', 'Division by zero. Use try_divide or try_mod to get NULL.');
  const divide = (a: string, b: string): string => {
    if (operator === 'div' && wraps && divisor <= 0) return wrapAround(`(${widened(a, type)} // ${b})`, type);
    if (operator === '/' || operator === 'div') return `(${a} ${operator === '/' ? '/' : '//'} ${b})`;
    // DuckDB calls the smallest integer modulo -1 an overflow.
    const rest =
      divisor > 0 || isFloating(type) ? `(${a} % ${b})` : `(${a} % ${when(`${b} = -1`, `-${b}`, b)})`;
    if (operator === '%') return rest;
    const roomToAdd = isIntegral(type) && divisor > 0 && divisor < 2 ** (bitWidth(type) - 2);
    // Java adds narrower integers as INTs, so only INT and BIGINT can wrap around here.
    const sum = (r: string, n: string): string =>
      wraps
        ? wrapAround(`(${widened(r, type)} + ${n})`, type.kind === 'bigint' ? type : INT)
        : `(${r} + ${n})`;
    return roomToAdd
      ? `((${rest} + ${b}) % ${b})`
      : evaluateOnce([rest, b], (r, n) => when(`${r} < 0`, cast(`${sum(r, n)} % ${n}`, type), r));
  };
  return strict(type, [type, type], (...args) =>
    divisor > 0
      ? divide(args[0], args[1])
      : evaluateOnce(args, (a, b) => when(`${b} = 0 AND ${a} IS NOT NULL`, byZero, divide(a, b))),
  );
}

function operation(operator: ExactOperator, nullOnError = false): Definition {
  return (call) => {
    arity(call, 2);
    const [left, right] = call.types;
    const special = datetimeArithmetic(call, operator, nullOnError);
    if (special) return special;
    const { ansi } = call.env;
    const [a, b] = call.types.map((type) => (!ansi && type.kind === 'string' ? DOUBLE : type));
    const wider = widerType(operator === '/' && a.kind === 'void' ? DOUBLE : a, b, ansi || operator === '/');
    const common = wider?.kind === 'void' ? (operator === 'div' ? BIGINT : DOUBLE) : wider;
    if (!common || !isNumeric(common) || (operator === 'div' && isFloating(common))) {
      throw invalid(call, `cannot be applied to ${typeInMessage(left)} and ${typeInMessage(right)}`);
    }
    if (common.kind === 'decimal') return decimalArithmetic(call, operator, common, nullOnError);
    if (!'+-*'.includes(operator)) {
      return division(
        call,
        operator,
        operator === '/' ? DOUBLE : operator === 'div' ? BIGINT : common,
        nullOnError,
      );
    }
    if (nullOnError && isIntegral(common)) return exactInJs(operator, [common, common], common, true);
    return strict(common, [common, common], (x, y) =>
      !ansi && isIntegral(common)
        ? wrapAround(`(${widened(x, common)} ${operator} ${y})`, common)
        : `(${x} ${operator} ${y})`,
    );
  };
}

function unary(render: (operand: string) => string): Definition {
  return (call) => {
    arity(call, 1);
    const type = isInterval(call.types[0]) ? call.types[0] : numeric(call, 0);
    const wraps = !call.env.ansi && isIntegral(type);
    return strict(type, [type], (x) => (wraps ? wrapAround(render(widened(x, type)), type) : render(x)));
  };
}

function onNumbers(name: '+' | '-' | '*' | '/' | 'try_divide'): ScalarForm {
  return (args, type) => {
    if (args.some((arg) => arg.type.kind !== type.kind)) return undefined;
    if (type.kind === 'decimal') return decimalOperation(name === 'try_divide' ? '/' : name, args, type);
    return isIntegral(type) || type.kind === 'double' ? kernel(name, type, ...args) : undefined;
  };
}

function onIntegers(name: Arithmetic): ScalarForm {
  return asKernel(name, (args) => args.every(({ type }) => isIntegral(type)));
}

function negated(value: ColumnarExpr): ColumnarExpr {
  return kernel('*', value.type, value, long(-1));
}

export const ARITHMETIC: Definitions = {
  '+': withColumnar(operation('+'), onNumbers('+')),
  '-': withColumnar(operation('-'), onNumbers('-')),
  '*': withColumnar(operation('*'), onNumbers('*')),
  '/': (call) => withColumnar(operation('/'), onNumbers(call.env.ansi ? '/' : 'try_divide'))(call),
  '% mod': withColumnar(operation('%'), onIntegers('%')),
  div: withColumnar(operation('div'), onIntegers('div')),
  pmod: withColumnar(operation('pmod'), onIntegers('pmod')),
  try_add: operation('+', true),
  try_subtract: operation('-', true),
  try_multiply: operation('*', true),
  try_divide: withColumnar(operation('/', true), onNumbers('try_divide')),
  try_mod: operation('%', true),
  negative: withColumnar(
    unary((x) => `(- ${x})`),
    ([value], type) => (isNumber(type) ? negated(value) : undefined),
  ),
  positive: unary((x) => x),
  abs: withColumnar(
    unary((x) => `abs(${x})`),
    ([value], type) => (isExactNumber(type) ? kernel('greatest', type, value, negated(value)) : undefined),
  ),
};
