// The operators after `|>`. Those that keep their input's columns keep its tables' names too.
import { reason } from '../../core/reason';
import type * as Ast from '../../contract/ast';
import { named, type Attribute } from '../../contract/plan/expression';
import { NO_ORGANIZATION } from '../parser/queries';
import { conjuncts } from '../plan/build';
import { same } from '../plan/expression-tree';
import { extend, filter, outputOf } from '../plan/plan-tree';
import { buildAggregation } from './aggregation';
import { analysisError, sameName, type Context, type ScopeColumn, type Scoped } from './context';
import { forbid, resolveCondition, ROW_BY_ROW } from './expressions';
import { applyJoinHints } from './hints';
import { findColumn, unknownColumn } from './names';
import { scoped, withLimit } from './queries';
import { analyseRelation } from './relations';
import { analyseOver } from './select';
import { hasAggregate, itemAtOrdinal, resolveSelectList } from './select-items';
import { withTimeWindow } from './time-windows';

export function analysePipe({ child, operator }: Ast.Relation & { kind: 'pipe' }, context: Context): Scoped {
  const input = analyseRelation(child, context);
  const { plan, columns } = input;
  switch (operator.kind) {
    case 'select': {
      const { select } = operator;
      const hinted = { columns, plan: applyJoinHints(plan, select.hints, context) };
      const result = scoped(analyseOver(hinted, select, NO_ORGANIZATION, context));
      return { ...result, columns: result.columns.map((column) => qualifiedAs(columns, column)) };
    }
    case 'extend':
      return extended(input, operator, NO_ORGANIZATION, context);
    case 'set': {
      const target = columnNamed(columns, operator.column, context);
      const items = [{ expression: operator.value, aliases: [columns[target].name] }];
      const result = extended(input, { items }, NO_ORGANIZATION, context);
      return { ...result, columns: result.columns.slice(0, -1).with(target, result.columns[columns.length]) };
    }
    case 'drop': {
      const dropped = operator.columns.map((name) => columnNamed(columns, name, context));
      const twice = operator.columns.find((_, i) => dropped.indexOf(dropped[i]) < i);
      if (twice)
        throw analysisError(
          twice.position,
          reason('EXCEPT_OVERLAPPING_COLUMNS', 'DROP names `{name}` more than once.', { name: twice.text }),
        );
      return { plan, columns: columns.filter((_, i) => !dropped.includes(i)) };
    }
    case 'where': {
      const { condition } = operator;
      const expr = resolveCondition(condition, { context, columns }, 'WHERE');
      return { columns, plan: filter(plan, conjuncts(forbid(expr, ROW_BY_ROW, condition, 'WHERE'))) };
    }
    case 'aggregate':
      return aggregated(input, operator, context);
    case 'organize': {
      const result = extended(input, { items: [] }, operator.organization, context);
      return { ...result, plan: withLimit(result.plan, operator.organization, context) };
    }
  }
}

function qualifiedAs(input: readonly ScopeColumn[], column: ScopeColumn): ScopeColumn {
  const passed = input.find(({ expr, hidden }) => !hidden && same(expr, column.expr));
  return { ...passed, ...column };
}

/** The position of a column that SET or DROP names. */
function columnNamed(columns: readonly ScopeColumn[], name: Ast.ColumnName, context: Context): number {
  if (!findColumn(columns, name, context)) throw unknownColumn(columns, name);
  return columns.findIndex((column) => !column.hidden && sameName(column.name, name.parts[0]));
}

/** The input's columns in their places, and then the items. */
function extended(
  input: Scoped,
  { items, windows = new Map() }: Pick<Ast.Select, 'items'> & Partial<Pick<Ast.Select, 'windows'>>,
  organization: Ast.Organization,
  context: Context,
): Scoped {
  const star = items.find(({ expression }) => expression.kind === 'star');
  if (star)
    throw analysisError(
      star.expression.position,
      reason('INVALID_USAGE_OF_STAR', '`*` cannot be used here.'),
    );
  // Hidden columns go last, so that ORDER BY 2 does not count them.
  const carried = input.columns.toSorted((a, b) => Number(a.hidden ?? false) - Number(b.hidden ?? false));
  const select: Ast.Select = { kind: 'select', hints: [], distinct: false, items, windows };
  const { plan, names } = analyseOver(input, select, organization, context, { carried });
  const output = outputOf(plan);
  const columns = output.map((expr, i): ScopeColumn => {
    const column = input.columns.at(i);
    return column ? { ...column, expr: output[carried.indexOf(column)] } : { name: names[i], expr };
  });
  return { plan, columns };
}

function aggregated(
  input: Scoped,
  operator: Ast.PipeOperator & { kind: 'aggregate' },
  context: Context,
): Scoped {
  const timed = withTimeWindow(
    [...operator.keys, ...operator.items].map(({ expression }) => expression),
    {
      context,
      columns: input.columns,
    },
  );
  const scope = { context, columns: [...input.columns, ...timed.columns], subqueries: new Map() };
  const resolved = (item: Ast.SelectItem): (ScopeColumn & { syntax: Ast.Source })[] => {
    const { items, generators } = resolveSelectList(
      [{ ...item, expression: timed.rewrite(item.expression) }],
      scope,
    );
    if (generators.length > 0)
      throw analysisError(
        item.expression.position,
        reason('UNSUPPORTED_GENERATOR', 'AGGREGATE takes no function that makes rows. Use EXTEND before it.'),
      );
    return items.map((one) => ({
      ...one,
      expr: forbid(one.expr, ['window', 'grouping'], one.syntax, 'AGGREGATE'),
    }));
  };
  const visible = input.columns.filter(({ hidden }) => !hidden);
  const keys = operator.keys.flatMap((key) => {
    // Here a number is a position in the input.
    const counted =
      context.settings.get('spark.sql.groupByOrdinal') && itemAtOrdinal(key.expression, visible, 'GROUP BY');
    const column = visible.find(({ expr }) => expr === counted);
    return column
      ? [{ ...column, name: key.aliases[0] ?? column.name, syntax: key.expression }]
      : resolved(key);
  });
  for (const { expr, syntax } of keys) forbid(expr, ROW_BY_ROW, syntax, 'GROUP BY');
  const measures = operator.items.flatMap(resolved);
  const plain = measures.find(({ expr }) => !hasAggregate(expr));
  if (plain)
    throw analysisError(
      plain.syntax.position,
      reason('NOT_AN_AGGREGATE', 'AGGREGATE needs an aggregate, not `{text}`. Put it after GROUP BY.', {
        text: plain.syntax.text,
      }),
    );
  const all = [...keys, ...measures];
  const grouped = { keys: keys.map(({ expr }) => expr) };
  const aggregation = buildAggregation(
    timed.attach(input.plan, grouped),
    grouped,
    all.map(({ expr }) => expr),
    context,
  );
  const output = all.map(({ name, expr, syntax }) => {
    const result = aggregation.rewrite(expr, syntax);
    // A key that is listed twice is one column, so its name is not ambiguous.
    const isNamed = result.kind === 'attribute' && sameName(result.name, name);
    return isNamed ? { attribute: result as Attribute } : named(name, result);
  });
  return {
    plan: extend(
      aggregation.plan,
      output.filter((column) => 'expr' in column),
    ),
    columns: all.map(({ name }, i) => qualifiedAs(input.columns, { name, expr: output[i].attribute })),
  };
}
