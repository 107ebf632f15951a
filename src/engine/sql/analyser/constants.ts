// Whole numbers that the planner must know before anything runs, such as a LIMIT.
import { BIGINT } from '../../core/types';
import { reason } from '../../core/reason';
import type * as Ast from '../../contract/ast';
import type { Environment } from '../../functions/binding/binding';
import { cast } from '../plan/build';
import { literal, type Expr } from '../../contract/plan/expression';
import { isNumeric } from '../../core/type-classes';
import { analysisError, type Context } from './context';
import { resolve } from './expressions';

const INTEGRAL = ['tinyint', 'smallint', 'int', 'bigint'];

function isIntegral(expr: Expr): boolean {
  return INTEGRAL.includes(expr.type.kind);
}

/** The value of a whole-number literal, or of simple arithmetic on such. */
function integerValue(expr: Expr): bigint | undefined {
  if (expr.kind === 'literal') {
    const exact =
      typeof expr.value === 'bigint' ? expr.type.kind === 'bigint' : Number.isSafeInteger(expr.value);
    return exact && (isIntegral(expr) || expr.type.kind === 'double')
      ? BigInt(expr.value as number | bigint)
      : undefined;
  }
  if (expr.kind !== 'call' || !isIntegral(expr)) return undefined;
  const [first] = expr.args;
  if (
    expr.name === 'cast' &&
    first.kind === 'literal' &&
    ['string', 'decimal', 'double'].includes(first.type.kind)
  ) {
    const result = cast(first, expr.type);
    return result.kind === 'literal' ? integerValue(result) : undefined;
  }
  const args = expr.args.map(integerValue).filter((arg) => arg !== undefined);
  if (args.length < expr.args.length) return undefined;
  const value = OPERATIONS.get(expr.name)?.(...args);
  const bits = 8 << INTEGRAL.indexOf(expr.type.kind);
  return value !== undefined && BigInt.asIntN(bits, value) === value ? value : undefined;
}

/** The literal for whole-number arithmetic for a literal that is cast to a number, or for a call that can fold. Anything else stays as it is. */
export function folded(expr: Expr, env: Environment): Expr {
  if (expr.kind !== 'call') return expr;
  if (expr.binding.fold) {
    const values = expr.args
      .map((arg) => folded(arg, env))
      .flatMap((arg) => (arg.kind === 'literal' ? [arg.value] : []));
    if (values.length === expr.args.length) return literal(expr.type, expr.binding.fold(values));
  }
  const value = integerValue(expr);
  if (value !== undefined) return literal(expr.type, expr.type.kind === 'bigint' ? value : Number(value));
  const [operand] = expr.args;
  if (expr.name !== 'cast' || operand.kind !== 'literal' || !isNumeric(expr.type)) return expr;
  return cast(operand, expr.type, env);
}

const OPERATIONS = new Map<string, (...args: bigint[]) => bigint | undefined>([
  ['+', (a, b): bigint => a + b],
  ['-', (a, b): bigint => a - b],
  ['*', (a, b): bigint => a * b],
  ['div', (a, b): bigint | undefined => (b === 0n ? undefined : a / b)],
  ['%', (a, b): bigint | undefined => (b === 0n ? undefined : a % b)],
  ['abs', (a): bigint => (a < 0n ? -a : a)],
  ['least', (...all): bigint => all.reduce((a, b) => (a < b ? a : b))],
  ['greatest', (...all): bigint => all.reduce((a, b) => (a > b ? a : b))],
  ['negative', (a): bigint => -a],
  ...['cast', 'positive', 'int', BIGINT.kind].map((name) => [name, (a: bigint): bigint => a] as const),
]);

export function constantInteger(
  syntax: Ast.Expression,
  context: Context,
  what: string,
  min?: bigint,
): bigint {
  const value = integerValue(
    resolve(syntax, { context: { ...context, correlation: undefined }, columns: [] }),
  );
  if (value === undefined)
    throw analysisError(
      syntax.position,
      reason(
        'NOT_A_CONSTANT_INTEGER',
        '{what} must be a whole number, or arithmetic on whole numbers, not `{text}`.',
        { what, text: syntax.text },
      ),
    );
  if (min !== undefined && value < min)
    throw analysisError(
      syntax.position,
      reason('VALUE_OUT_OF_RANGE', '{what} must be at least {min}, not {value}.', {
        what,
        min: String(min),
        value: String(value),
      }),
    );
  return value;
}
