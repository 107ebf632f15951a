// OVER clauses, and the Window operators that compute them.
import { BIGINT, DAY_TIME_INTERVAL, INT, typeName, type DataType } from '../../core/types';
import { reason, type Reason } from '../../core/reason';
import type * as Ast from '../../contract/ast';
import { cast } from '../plan/build';
import { describeExpr } from '../plan/describe-expression';
import {
  literal,
  named,
  type Bound,
  type Expr,
  type Frame,
  type Named,
  type SortOrder,
  type WindowExpr,
} from '../../contract/plan/expression';
import {
  argumentsOf,
  contains,
  distinct,
  isDeterministic,
  keyOf,
  mapArguments,
  naming,
  partsOf,
} from '../plan/expression-tree';
import type { Plan } from '../../contract/plan/nodes';
import { extend } from '../plan/plan-tree';
import { isOrderable } from '../../core/type-classes';
import { constantInteger } from './constants';
import { analysisError, type Context } from './context';
import { resolve, type Scope } from './expressions';

export function resolveWindow(
  call: WindowExpr['call'],
  over: Ast.WindowSpec,
  syntax: Ast.Call,
  scope: Scope,
): WindowExpr {
  const fail = (why: Reason): Error => analysisError(syntax.position, why);
  let spec = over;
  for (let hops = 0; spec.kind === 'named'; hops++) {
    const next = scope.windows?.get(spec.name);
    if (!next || hops > (scope.windows?.size ?? 0))
      throw fail(
        reason('MISSING_WINDOW_SPECIFICATION', 'There is no window `{name}` in the WINDOW clause.', {
          name: spec.name,
        }),
      );
    spec = next;
  }
  const partitionBy = spec.partitionBy.map((key) => resolve(key, scope));
  const orderBy = spec.orderBy.map((item) => sortOrder(item, resolve(item.expression, scope)));
  if (call.kind === 'aggregate' && call.distinct)
    throw fail(reason('DISTINCT_WINDOW_FUNCTION_UNSUPPORTED', 'DISTINCT cannot be used over a window.'));
  const framed = call.kind === 'aggregate' || call.binding.usesFrame;
  if (!framed && orderBy.length === 0)
    throw fail(reason('WINDOW_NOT_ORDERED', '{name} needs a window with ORDER BY.', { name: call.name }));
  const frame = framed && spec.frame ? resolveFrame(spec.frame, orderBy, syntax, scope.context) : undefined;
  return { kind: 'window', type: call.type, call, partitionBy, orderBy, frame };
}

export function sortOrder({ expression, descending, nullsFirst }: Ast.SortItem, expr: Expr): SortOrder {
  if (!isOrderable(expr.type))
    throw analysisError(
      expression.position,
      reason('INVALID_ORDERING_TYPE', 'Values of type {exprType} cannot be sorted.', {
        exprType: typeName(expr.type),
      }),
    );
  return { expr, descending, nullsFirst };
}

type FrameSyntax = NonNullable<(Ast.WindowSpec & { kind: 'inline' })['frame']>;

function resolveFrame(
  { unit, start, end }: FrameSyntax,
  orderBy: readonly SortOrder[],
  syntax: Ast.Call,
  context: Context,
): Frame {
  const fail = (why: Reason): Error => analysisError(syntax.position, why);

  function bound(edge: Ast.FrameBound): Bound {
    if (edge.kind === 'current' || !edge.offset) return { kind: edge.kind };
    if (unit === 'range' && orderBy.length !== 1)
      throw fail(
        reason('INVALID_WINDOW_FRAME', 'A RANGE frame with an offset needs exactly one ORDER BY expression.'),
      );
    const offset =
      unit === 'rows'
        ? literal(BIGINT, constantInteger(edge.offset, context, 'A ROWS offset'))
        : rangeOffset(resolve(edge.offset, { context, columns: [] }), orderBy[0].expr.type, context);
    if (
      offset?.kind !== 'literal' ||
      (typeof offset.value !== 'number' && typeof offset.value !== 'bigint')
    ) {
      throw fail(
        reason('INVALID_WINDOW_FRAME', '`{text}` is not a constant that can be added to a {exprType}.', {
          text: edge.offset.text,
          exprType: typeName(orderBy[0].expr.type),
        }),
      );
    }
    if (offset.value >= 0) return { kind: edge.kind, offset };
    return {
      kind: edge.kind === 'preceding' ? 'following' : 'preceding',
      offset: literal(offset.type, -offset.value),
    };
  }

  const frame = { unit, start: bound(start), end: bound(end) };
  const [from, to] = [place(frame.start), place(frame.end)];
  if (from > to || from === Infinity || to === -Infinity)
    throw fail(reason('INVALID_WINDOW_FRAME', 'The window frame starts after it ends.'));
  return frame;
}

function place(edge: Bound): number {
  if (edge.kind === 'current') return 0;
  return (edge.kind === 'preceding' ? -1 : 1) * (edge.offset ? Number(edge.offset.value) : Infinity);
}

function rangeOffset(offset: Expr, order: DataType, context: Context): Expr | undefined {
  const isInterval = offset.type.kind.endsWith('interval');
  if (order.kind === 'date') return isInterval ? offset : cast(offset, INT, context.env);
  if (order.kind.startsWith('timestamp')) return isInterval ? offset : undefined;
  if (offset.kind === 'literal' && order.kind.endsWith('interval')) {
    // The order is then a plain number in DuckDB, and so must the offset be.
    return offset.type.kind === order.kind
      ? literal(order.kind === DAY_TIME_INTERVAL.kind ? BIGINT : INT, offset.value)
      : undefined;
  }
  const numeric = ['tinyint', 'smallint', 'int', 'bigint', 'float', 'double', 'decimal'];
  if (!numeric.includes(order.kind) || !numeric.includes(offset.type.kind)) return undefined;
  const fitted = cast(offset, order, context.env);
  const whole = numeric.indexOf(order.kind) < 4;
  return fitted.kind === 'literal' || (whole && numeric.indexOf(offset.type.kind) >= 4) ? fitted : offset;
}

/** Adds a Window operator for each window in the expressions. `rewrite` makes an expression read their results. */
export function extractWindows(
  child: Plan,
  exprs: readonly Expr[],
  context: Context,
): { plan: Plan; rewrite: (expr: Expr) => Expr } {
  const isInnermost = (window: WindowExpr): boolean =>
    !argumentsOf(window).some((arg) => contains(arg, (part) => part.kind === 'window'));
  const windows = distinct(partsOf('window', exprs)).filter(isInnermost);
  if (windows.length === 0) return { plan: child, rewrite: (expr) => expr };

  // Keys are computed once, before the shuffle, so that the rows are placed and grouped by the same values.
  const keys = windows.flatMap((window) => [
    ...[...window.partitionBy, ...window.orderBy.map((order) => order.expr)].filter(
      (key) => key.kind !== 'attribute',
    ),
    ...argumentsOf(window.call).filter((arg) => !isDeterministic(arg)),
  ]);
  const inputs = distinct(keys).map((key, i) => named(`_w${i}`, key));
  const useInputs = naming(inputs);
  const style = { plan: false, timeZone: context.env.timeZone };
  const results = windows.map((window) => named(describeExpr(window.call, style), window));
  const bySpec = new Map<string, Named<WindowExpr>[]>();
  for (const { attribute, expr } of results) {
    const call = mapArguments(expr.call, (arg) => (isDeterministic(arg) ? arg : useInputs(arg)));
    const window = { ...mapArguments(expr, useInputs), call };
    const spec = `${window.partitionBy.map(keyOf)};${window.orderBy.map((order) => [keyOf(order.expr), order.descending, order.nullsFirst])}`;
    bySpec.set(spec, [...(bySpec.get(spec) ?? []), { attribute, expr: window }]);
  }
  const plan = [...bySpec.values()].reduce(
    (below: Plan, functions): Plan => ({ kind: 'window', child: below, functions }),
    extend(child, inputs),
  );
  const useResults = naming(results);
  const outer = extractWindows(plan, exprs.map(useResults), context);
  return { plan: outer.plan, rewrite: (expr) => outer.rewrite(useResults(expr)) };
}
