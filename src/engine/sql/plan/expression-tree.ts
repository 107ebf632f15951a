// Walking, comparing and rewriting expressions.
import { typeName, type Value } from '../../core/types';
import type { Attribute, Expr, Named } from '../../contract/plan/expression';

export function argumentsOf(expr: Expr): readonly Expr[] {
  switch (expr.kind) {
    case 'attribute':
    case 'literal':
    case 'variable':
      return [];
    case 'lambda':
      return [expr.body];
    case 'aggregate':
      return expr.filter ? [...expr.args, expr.filter] : expr.args;
    case 'window':
      return [...argumentsOf(expr.call), ...expr.partitionBy, ...expr.orderBy.map((order) => order.expr)];
    case 'subquery':
      return [...expr.values, ...expr.parameters.map((parameter) => parameter.expr)];
    default:
      return expr.args;
  }
}

/** The expression with each of its arguments replaced; the same object if none changes. */
export function mapArguments<E extends Expr>(expr: E, change: (argument: Expr) => Expr): E {
  const before = argumentsOf(expr);
  const after = before.map((argument) => change(argument));
  return after.every((argument, i) => argument === before[i]) ? expr : (withArguments(expr, after) as E);
}

function withArguments(expr: Expr, args: readonly Expr[]): Expr {
  let at = 0;
  const next = (): Expr => args[at++];
  switch (expr.kind) {
    case 'lambda':
      return { ...expr, body: next() };
    case 'aggregate':
      return { ...expr, args: expr.args.map(next), filter: expr.filter && next() };
    case 'window':
      return {
        ...expr,
        call: mapArguments(expr.call, next),
        partitionBy: expr.partitionBy.map(next),
        orderBy: expr.orderBy.map((order) => ({ ...order, expr: next() })),
      };
    case 'subquery':
      return {
        ...expr,
        values: expr.values.map(next),
        parameters: expr.parameters.map(({ attribute }) => ({ attribute, expr: next() })),
      };
    case 'call':
    case 'window-function':
    case 'grouping':
      return { ...expr, args };
    default:
      return expr;
  }
}

/** Replaces the outermost parts for which `replacement` has an answer. */
export function replace(expr: Expr, replacement: (part: Expr) => Expr | undefined): Expr {
  return replacement(expr) ?? mapArguments(expr, (argument) => replace(argument, replacement));
}

export function replaceUp(expr: Expr, change: (part: Expr) => Expr): Expr {
  return change(mapArguments(expr, (argument) => replaceUp(argument, change)));
}

/** A function that puts each definition's expression in place of its attribute. */
export function inlining(definitions: readonly Named[]): (expr: Expr) => Expr {
  const byId = new Map(definitions.map(({ attribute, expr }) => [attribute.id, expr]));
  return (expr) => replace(expr, (part) => (part.kind === 'attribute' ? byId.get(part.id) : undefined));
}

/** The reverse of `inlining`: puts each definition's attribute in place of its expression. */
export function naming(definitions: readonly Named[]): (expr: Expr) => Expr {
  const byKey = new Map(definitions.toReversed().map(({ attribute, expr }) => [keyOf(expr), attribute]));
  return (expr) => replace(expr, (part) => byKey.get(keyOf(part)));
}

export function contains(expr: Expr, test: (part: Expr) => boolean): boolean {
  return test(expr) || argumentsOf(expr).some((argument) => contains(argument, test));
}

export function partsOf<K extends Expr['kind']>(
  kind: K,
  exprs: readonly Expr[],
): Extract<Expr, { kind: K }>[] {
  const found: Extract<Expr, { kind: K }>[] = [];
  const visit = (expr: Expr): void => {
    if (expr.kind === kind) found.push(expr as Extract<Expr, { kind: K }>);
    argumentsOf(expr).forEach(visit);
  };
  exprs.forEach(visit);
  return found;
}

export function referencesOf(exprs: readonly Expr[]): Attribute[] {
  return distinct(partsOf('attribute', exprs));
}

export function idsOf(attributes: readonly Attribute[]): Set<number> {
  return new Set(attributes.map((attribute) => attribute.id));
}

export function usesOnly(expr: Expr, ids: ReadonlySet<number>): boolean {
  return !contains(expr, (part) => part.kind === 'attribute' && !ids.has(part.id));
}

export function usesAny(expr: Expr, ids: ReadonlySet<number>): boolean {
  return contains(expr, (part) => part.kind === 'attribute' && ids.has(part.id));
}

export function isDeterministic(expr: Expr): boolean {
  return !contains(expr, (part) => part.kind === 'call' && part.binding.nondeterministic === true);
}

export function isCall(expr: Expr, ...names: string[]): expr is Expr & { kind: 'call'; name: string } {
  return expr.kind === 'call' && names.includes(expr.name);
}

export function distinct<E extends Expr>(exprs: readonly E[]): E[] {
  return [...new Map(exprs.map((expr) => [keyOf(expr), expr])).values()];
}

export function same(a: Expr, b: Expr): boolean {
  return keyOf(a) === keyOf(b);
}

const keys = new WeakMap<Expr, string>();
const sizes = new WeakMap<Expr, number>();
const COMMUTATIVE = new Set(['+', '*', '=', '<=>', 'and', 'or', 'greatest', 'least']);

/** The number of parts once shared ones are written out, as they are in SQL. */
export function sizeOf(expr: Expr): number {
  const size = sizes.get(expr) ?? argumentsOf(expr).reduce((sum, argument) => sum + sizeOf(argument), 1);
  sizes.set(expr, size);
  return size;
}

/** Equal for expressions that mean the same. */
export function keyOf(expr: Expr): string {
  const key = keys.get(expr) ?? makeKey(expr);
  keys.set(expr, key);
  return key;
}

function makeKey(expr: Expr): string {
  const args = argumentsOf(expr).map(keyOf);
  switch (expr.kind) {
    case 'attribute':
    case 'variable':
      return `#${expr.id}`;
    case 'literal':
      return `${typeName(expr.type)} ${valueKey(expr.value)}`;
    case 'lambda':
      return expr.parameters.reduce(
        (key, { id }, i) => key.replaceAll(`#${id}`, `λ${i}.${sizeOf(expr)}`),
        `λ(${args})`,
      );
    case 'subquery':
      return `subquery${expr.id}(${args})`;
    case 'window': {
      const orders = expr.orderBy.map((order) => [order.descending, order.nullsFirst]);
      const bounds = [expr.frame?.start, expr.frame?.end].map((bound) =>
        bound && 'offset' in bound && bound.offset ? bound.kind + keyOf(bound.offset) : bound?.kind,
      );
      return `${keyOf(expr.call)} over(${args};${orders};${expr.frame?.unit};${bounds})`;
    }
    case 'aggregate':
      return `${expr.name}(${expr.distinct ? 'distinct ' : ''}${args}${expr.filter ? ' filter' : ''})${expr.variant ?? ''}`;
    case 'grouping':
      return `${expr.name}(${args})`;
    default:
      return `${expr.name}:${typeName(expr.type)}(${COMMUTATIVE.has(expr.name) ? args.sort() : args})${expr.variant ?? ''}`;
  }
}

export function valueKey(value: Value): string {
  if (typeof value === 'string') return JSON.stringify(value);
  if (Array.isArray(value)) return `[${value.map(valueKey)}]`;
  return Object.is(value, -0) ? '-0' : String(value);
}
