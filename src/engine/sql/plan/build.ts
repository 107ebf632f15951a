// Making well-typed expressions.
import { BOOLEAN, INT, sameType, STRING, typeName, type DataType } from '../../core/types';
import { bindFunction } from '../../functions';
import type {
  Argument,
  CallOptions,
  Environment,
  FunctionBinding,
  ScalarBinding,
} from '../../functions/binding/binding';
import { bindCast, castModeOf } from '../../functions/binding/cast';
import { castLiteral } from '../../functions/binding/literals';
import {
  literal,
  type AggregateExpr,
  type Expr,
  type Literal,
  type WindowFunction,
} from '../../contract/plan/expression';
import { parseDataType } from '../parser/data-types';
import { isCall } from './expression-tree';

export const TRUE = literal(BOOLEAN, true);
export const FALSE = literal(BOOLEAN, false);

/** For what the planner makes itself, which never converts times or draws a seed. */
const PLAIN: Environment = { timeZone: 'UTC', ansi: true, now: 0n, nextSeed: () => 0n, parseDataType };

export function int(value: number): Literal {
  return literal(INT, value);
}

export function text(value: string): Literal {
  return literal(STRING, value);
}

export function cast(
  expr: Expr,
  type: DataType,
  env = PLAIN,
  mode: 'ansi' | 'try' | 'implicit' = 'implicit',
): Expr {
  if (mode === 'implicit') {
    if (sameType(expr.type, type)) return expr;
    const folded = expr.kind === 'literal' && castLiteral(expr.value, expr.type, type, env);
    if (folded) return { ...literal(type, folded.value), written: expr.written ?? expr };
  }
  const binding = bindCast(expr.type, type, mode === 'try' ? 'try' : castModeOf(env), env);
  const name = mode === 'try' ? 'try_cast' : 'cast';
  return {
    kind: 'call',
    name,
    args: [expr],
    type,
    binding,
    implicit: mode === 'implicit',
    variant: env.variant,
  };
}

export function argumentOf(expr: Expr, name?: string): Argument {
  return {
    type: expr.type,
    name: name ?? (expr.kind === 'attribute' ? expr.name : undefined),
    literal: expr.kind === 'literal' ? expr : undefined,
    parameters: expr.kind === 'lambda' ? expr.parameters.map(sqlName) : undefined,
  };
}

/** A column's name in DuckDB. Nothing of a user's text survives in it but letters and digits. */
export function sqlName({ id, name }: { readonly id: number; readonly name: string }): string {
  return `${name
    .replace(/[^a-z\d]+/gi, '_')
    .replace(/^[\d_]+|_+$/g, '')
    .slice(0, 24)}_${id}`;
}

/** The arguments, cast as the binding wants them. */
export function coerce(args: readonly Expr[], types: readonly DataType[], env = PLAIN): Expr[] {
  return args.map((arg, i) => {
    if (arg.kind !== 'lambda') return cast(arg, types[i], env);
    return { ...arg, type: types[i], body: cast(arg.body, types[i], env) };
  });
}

function bind(name: string, args: readonly Expr[], env: Environment, options?: CallOptions): FunctionBinding {
  const binding = bindFunction(
    name,
    args.map((arg) => argumentOf(arg)),
    env,
    options,
  );
  if (!binding) throw new Error(`No function ${name}(${args.map((arg) => typeName(arg.type))})`);
  return binding;
}

export function callIn(env: Environment, name: string, args: readonly Expr[]): Expr {
  const binding = bind(name, args, env);
  if (binding.kind !== 'scalar') throw new Error(`${name} is not a scalar function`);
  return {
    kind: 'call',
    name,
    args: coerce(args, binding.inputTypes, env),
    type: binding.type,
    binding,
    variant: env.variant,
  };
}

export function call(name: string, ...args: Expr[]): Expr {
  return callIn(PLAIN, name, args);
}

/** A call of a function that only the engine writes, and so has no entry. It takes its arguments as they are. */
export function internalCall(
  name: string,
  args: readonly Expr[],
  type: DataType,
  nulls: ScalarBinding['nulls'],
  sql: (...args: string[]) => string,
): Extract<Expr, { kind: 'call' }> {
  const inputTypes = args.map((arg) => arg.type);
  return { kind: 'call', name, args, type, binding: { type, inputTypes, nulls, sql: (all) => sql(...all) } };
}

export function aggregate(name: string, ...args: Expr[]): AggregateExpr {
  const binding = bind(name, args, PLAIN);
  if (binding.kind !== 'aggregate') throw new Error(`${name} is not an aggregate function`);
  return {
    kind: 'aggregate',
    name,
    args: coerce(args, binding.inputTypes),
    type: binding.type,
    binding,
    distinct: false,
  };
}

export function rowNumber(): WindowFunction {
  const binding = bind('row_number', [], PLAIN, { windowed: true });
  if (binding.kind !== 'window') throw new Error('row_number is not a window function');
  return { kind: 'window-function', name: 'row_number', args: [], type: binding.type, binding };
}

export function and(terms: readonly Expr[]): Expr {
  return terms.length > 1 ? callIn(PLAIN, 'and', terms) : (terms[0] ?? TRUE);
}

export function or(terms: readonly Expr[]): Expr {
  return terms.length > 1 ? callIn(PLAIN, 'or', terms) : (terms[0] ?? FALSE);
}

export function conjuncts(condition: Expr | undefined): Expr[] {
  if (!condition || (condition.kind === 'literal' && condition.value === true)) return [];
  return isCall(condition, 'and') ? condition.args.flatMap(conjuncts) : [condition];
}

export function disjuncts(condition: Expr): Expr[] {
  return isCall(condition, 'or') ? condition.args.flatMap(disjuncts) : [condition];
}

/** For columns of the same types. Unlike Spark's operator it takes maps, which a subquery's domain may hold. */
export function nullSafeEquals(left: readonly Expr[], right: readonly Expr[]): Expr[] {
  return left.map((expr, i) =>
    internalCall('<=>', [expr, right[i]], BOOLEAN, 'never', (a, b) => `(${a} IS NOT DISTINCT FROM ${b})`),
  );
}
