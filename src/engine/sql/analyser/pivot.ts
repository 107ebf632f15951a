// PIVOT, as an aggregate with a FILTER for each value.
import type * as Ast from '../../contract/ast';
import { reason } from '../../core/reason';
import { aggregate, and, callIn, cast, conjuncts, int } from '../plan/build';
import { describeExpr } from '../plan/describe-expression';
import { named, type Expr } from '../../contract/plan/expression';
import { idsOf, referencesOf, replace, usesAny } from '../plan/expression-tree';
import { project } from '../plan/plan-tree';
import { buildAggregation } from './aggregation';
import { analysisError, at, type Context, type Scoped } from './context';
import { resolve } from './expressions';
import { analyseRelation } from './relations';
import { hasAggregate, resolveSelectList } from './select-items';
import { withTimeWindow } from './time-windows';

export function analysePivot(syntax: Ast.PivotBody, context: Context): Scoped {
  const { plan, columns } = analyseRelation(syntax.child, context);
  const { env } = context;
  const style = { plan: false, timeZone: env.timeZone };
  const column = resolve(syntax.column, { context, columns });
  const measures = syntax.aggregates.map(({ expression, aliases }) => {
    const expr = resolve(expression, { context, columns });
    if (!hasAggregate(expr))
      throw analysisError(
        expression.position,
        reason('NOT_AN_AGGREGATE', 'PIVOT needs an aggregate, not `{text}`.', { text: expression.text }),
      );
    return { expr, name: aliases[0] ?? describeExpr(expr, style) };
  });
  const used = idsOf(referencesOf([column, ...measures.map(({ expr }) => expr)]));
  const timed = withTimeWindow(
    (syntax.keys ?? []).map(({ expression }) => expression),
    { context, columns },
  );
  const keys = syntax.keys?.map((key) => ({ ...key, expression: timed.rewrite(key.expression) }));
  const kept = keys
    ? resolveSelectList(keys, { context, columns: [...columns, ...timed.columns] }).items
    : columns.filter(({ hidden, expr }) => !hidden && !usesAny(expr, used));

  const cells = syntax.values.flatMap(({ expression, aliases }) => {
    const value = resolve(expression, { context, columns: [] });
    const matches = at(expression.position, () =>
      callIn(env, '<=>', [column, cast(value, column.type, env)]),
    );
    const name = aliases[0] ?? describeExpr(value, { ...style, plan: true });
    const restrict = (expr: Expr): Expr =>
      replace(expr, (part) =>
        part.kind === 'aggregate'
          ? { ...part, filter: and([...conjuncts(part.filter), matches]) }
          : undefined,
      );
    const present = callIn(env, '>', [restrict(aggregate('count', int(1))), int(0)]);
    // Spark gives null, even for a count, where a group has no row with the value.
    return measures.map((measure) => ({
      name: measures.length === 1 ? name : `${name}_${measure.name}`,
      expr: callIn(env, 'case', [present, restrict(measure.expr)]),
    }));
  });
  const all = [...kept, ...cells];
  const grouped = { keys: kept.map(({ expr }) => expr) };
  const aggregation = buildAggregation(
    timed.attach(plan, grouped),
    grouped,
    all.map(({ expr }) => expr),
    context,
  );
  const output = all.map(({ name, expr }) => named(name, aggregation.rewrite(expr, syntax.column)));
  return {
    plan: project(aggregation.plan, output),
    columns: output.map(({ attribute }) => ({ name: attribute.name, expr: attribute })),
  };
}
