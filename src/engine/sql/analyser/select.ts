// One SELECT with the clauses that follow it. They are analysed together because ORDER BY may use columns and
// aggregates that the SELECT list leaves out.
import type * as Ast from '../../contract/ast';
import { reason } from '../../core/reason';
import { NOWHERE } from '../../contract/frames';
import { BOOLEAN } from '../../core/types';
import { cast, conjuncts } from '../plan/build';
import { comparable, hasMap } from '../plan/comparable';
import { named, passOn, type Expr, type Named, type SortOrder } from '../../contract/plan/expression';
import { distinct, idsOf, naming, referencesOf } from '../plan/expression-tree';
import type { Plan } from '../../contract/plan/nodes';
import { attributesOf, deduplicate, filter, oneRow, outputIds, project, select } from '../plan/plan-tree';
import { buildAggregation } from './aggregation';
import { analysisError, at, type Analysed, type Context, type ScopeColumn, type Scoped } from './context';
import { forbid, resolve, resolveCondition, ROW_BY_ROW, type Scope } from './expressions';
import { applyJoinHints, applyPartitioningHints } from './hints';
import { analyseRelation } from './relations';
import {
  findOutputFirst,
  hasAggregate,
  havingScope,
  isAll,
  itemAtOrdinal,
  resolveGroupBy,
  resolveSelectList,
  type Item,
} from './select-items';
import { selectWithTimeWindow } from './time-windows';
import { extractWindows, sortOrder } from './windows';

/** An expression with the syntax that an error about it should point to. */
interface Placed {
  readonly expr: Expr;
  readonly syntax: Ast.Source;
}

export function analyseSelect(
  syntax: Ast.Select,
  organization: Ast.Organization,
  context: Context,
): Analysed {
  const from = syntax.from ? analyseRelation(syntax.from, context) : { plan: oneRow(), columns: [] };
  return analyseOver(
    { ...from, plan: applyJoinHints(from.plan, syntax.hints, context) },
    syntax,
    organization,
    context,
  );
}

/** In a `pipe` operator the carried columns come before the SELECT list, which cannot aggregate. */
export function analyseOver(
  from: Scoped,
  written: Ast.Select,
  writtenOrganization: Ast.Organization,
  context: Context,
  pipe?: { readonly carried: readonly ScopeColumn[] },
): Analysed {
  const { syntax, organization, timed } = selectWithTimeWindow(written, writtenOrganization, {
    context,
    columns: from.columns,
  });
  const input: Scope = {
    context,
    columns: [...from.columns, ...timed.columns],
    subqueries: new Map(),
    windows: new Map([...syntax.windows, ...organization.windows]),
  };
  const havingIsWhere =
    !syntax.groupBy && context.settings.get('spark.sql.legacy.parser.havingWithoutGroupByAsWhere');
  let plan = from.plan;
  if (syntax.where) {
    plan = filter(
      plan,
      conjuncts(forbid(resolveCondition(syntax.where, input, 'WHERE'), ROW_BY_ROW, syntax.where, 'WHERE')),
    );
  }
  const { items: listed, generators } = resolveSelectList(syntax.items, input);
  const carried = (pipe?.carried ?? []).map((column): Item => ({
    ...column,
    syntax: { position: NOWHERE, text: column.name },
    aliased: false,
  }));
  const items = [...carried, ...listed];
  const grouped = syntax.groupBy ? resolveGroupBy(syntax.groupBy, items, input) : { keys: [] };
  const having = syntax.having && resolveHaving(syntax.having, havingScope(input, items, grouped.keys));
  const { orders, keys } = resolveOrganization(organization, items, input);

  const later: Placed[] = [
    ...items,
    ...generators.flatMap(({ generator, syntax }) => generator.args.map((expr) => ({ expr, syntax }))),
    ...orders,
    ...keys,
  ];
  const all = having ? [...later, having] : later;
  const stray = pipe && all.find(({ expr }) => hasAggregate(expr));
  if (stray)
    throw analysisError(
      stray.syntax.position,
      reason(
        'PIPE_OPERATOR_CONTAINS_AGGREGATE_FUNCTION',
        'This operator cannot compute `{text}`. Use `|> AGGREGATE`.',
        {
          text: stray.syntax.text,
        },
      ),
    );
  plan = timed.attach(plan, grouped);
  let regroup = ({ expr, syntax }: Placed): Expr =>
    forbid(expr, ['grouping'], syntax, 'a query without GROUP BY');
  if (syntax.groupBy || (having && !havingIsWhere) || all.some(({ expr }) => hasAggregate(expr))) {
    const aggregation = buildAggregation(
      plan,
      grouped,
      all.map(({ expr }) => expr),
      context,
    );
    plan = aggregation.plan;
    regroup = ({ expr, syntax }): Expr => aggregation.rewrite(expr, syntax);
  }
  if (having) plan = filter(plan, conjuncts(regroup(having)));
  const windows = extractWindows(plan, later.map(regroup), context);
  const final = (placed: Placed): Expr => windows.rewrite(regroup(placed));
  plan = generators.reduce(
    (child, { generator, syntax }): Plan => ({
      ...generator,
      child,
      args: generator.args.map((expr) => final({ expr, syntax })),
    }),
    windows.plan,
  );

  const columns = outputColumns(
    items.map((item) => ({ name: item.name, expr: final(item) })),
    plan,
  );
  const visible = attributesOf(columns);
  const fromOutput = naming(columns);
  const extra = distinct([...orders, ...keys].map(final)).filter(
    (expr) => !isOneOf(fromOutput(expr), visible),
  );
  const hidden = extra.map((expr, i) =>
    expr.kind === 'attribute' && outputIds(plan).has(expr.id) ? passOn(expr) : named(`_sort${i}`, expr),
  );
  if (syntax.distinct) {
    const ids = idsOf(visible);
    const inputs = outputIds(plan);
    const lost = [...orders, ...keys].find((placed) =>
      referencesOf([fromOutput(final(placed))]).some(({ id }) => inputs.has(id) && !ids.has(id)),
    );
    if (lost)
      throw analysisError(
        lost.syntax.position,
        reason(
          'NOT_IN_DISTINCT_LIST',
          'With SELECT DISTINCT, `{text}` must be made of the selected columns.',
          { text: lost.syntax.text },
        ),
      );
    const unique = deduplicate(
      project(
        plan,
        columns.map(({ attribute, expr }) => ({ attribute, expr: comparable(expr) })),
      ),
    );
    plan = project(unique, [
      ...visible.map(passOn),
      ...hidden.map(({ attribute, expr }) => ({ attribute, expr: fromOutput(expr) })),
    ]);
  } else plan = project(plan, [...columns, ...hidden]);

  const outputScope = items.map((item, i) => ({ ...item, expr: visible[i] }));
  plan = applyPartitioningHints(plan, syntax.hints, {
    context,
    columns: [...outputScope, ...from.columns.filter(({ expr }) => isOneOf(expr, visible))],
  });
  const column = (placed: Placed): Expr => naming([...columns, ...hidden])(final(placed));
  if (keys.length > 0) plan = { kind: 'repartition', child: plan, method: 'shuffle', keys: keys.map(column) };
  if (orders.length > 0) {
    const sorted = orders.map((order): SortOrder => ({
      expr: column(order),
      descending: order.descending,
      nullsFirst: order.nullsFirst,
    }));
    plan = {
      kind: 'sort',
      child: plan,
      orders: sorted,
      scope: organization.orderBy.length > 0 ? 'global' : 'local',
    };
  }
  return { plan: select(plan, visible), names: items.map((item) => item.name) };
}

function isOneOf(expr: Expr, attributes: readonly Expr[]): boolean {
  return (
    expr.kind === 'attribute' &&
    attributes.some((other) => other.kind === 'attribute' && other.id === expr.id)
  );
}

/** A column that is only passed on keeps its attribute, once; every other gets a new one. */
function outputColumns(items: readonly { name: string; expr: Expr }[], child: Plan): Named[] {
  const unused = outputIds(child);
  return items.map(({ name, expr }) =>
    expr.kind === 'attribute' &&
    expr.name.toLowerCase() === name.toLowerCase() &&
    !hasMap(expr.type) &&
    unused.delete(expr.id)
      ? passOn(expr)
      : named(name, expr),
  );
}

function resolveHaving(syntax: Ast.Expression, scope: Scope): Placed {
  // Spark casts a HAVING of any type to a boolean.
  const expr = at(syntax.position, () => cast(resolve(syntax, scope), BOOLEAN, scope.context.env));
  return { expr: forbid(expr, ['window'], syntax, 'HAVING'), syntax };
}

function resolveOrganization(
  { orderBy, sortBy, distributeBy }: Ast.Organization,
  items: readonly Item[],
  input: Scope,
): { orders: (Placed & SortOrder)[]; keys: Placed[] } {
  const scope: Scope = { ...input, find: (name) => findOutputFirst(items, name, input) };
  const sorts = [...orderBy, ...sortBy];
  const byOrdinal = input.context.settings.get('spark.sql.orderByOrdinal');
  const all = isAll(
    sorts.map((sort) => sort.expression),
    { columns: [...items, ...input.columns] },
  );
  const orders = sorts.flatMap((sort) => {
    const { expression: syntax } = sort;
    const exprs = all
      ? items.map((item) => item.expr)
      : [(byOrdinal && itemAtOrdinal(syntax, items, 'ORDER BY')) || resolve(syntax, scope)];
    return exprs.map((expr) => ({ ...sortOrder(sort, expr), syntax }));
  });
  return { orders, keys: distributeBy.map((syntax) => ({ expr: resolve(syntax, scope), syntax })) };
}
