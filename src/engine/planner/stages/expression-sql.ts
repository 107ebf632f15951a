// Expressions as DuckDB SQL.
import { duckdbType, type DataType } from '../../core/types';
import type { AggregateCall } from '../../functions/binding/binding';
import { sqlName } from '../../sql/plan/build';
import {
  nextId,
  type Attribute,
  type Bound,
  type Expr,
  type Literal,
  type SortOrder,
  type WindowExpr,
} from '../../contract/plan/expression';
import type { StepSite } from '../columnar/expressions';
import { orderKey } from '../../functions/binding/fragments';
import { renderLiteral } from '../../functions/binding/render-literal';

export interface SqlSite {
  readonly partition: number;
  /** The values of the scalar subqueries that have run, by id. */
  readonly subqueries: ReadonlyMap<number, Literal>;
}

export function toSql(expr: Expr, site: SqlSite): string {
  switch (expr.kind) {
    case 'attribute':
    case 'variable':
      return sqlName(expr);
    case 'literal':
      return renderLiteral(expr.value, expr.type);
    case 'lambda':
      return toSql(expr.body, site);
    case 'call':
      return expr.binding.sql(allToSql(expr.args, site), { partition: site.partition, instance: nextId() });
    case 'subquery': {
      const value = site.subqueries.get(expr.id);
      // Only EXPLAIN CODEGEN renders a plan whose subqueries have not run.
      return value ? toSql(value, site) : `$subquery_${expr.id}`;
    }
    case 'window':
      return windowSql(expr, site);
    default:
      throw new Error(`An expression of kind ${expr.kind} is outside its operator`);
  }
}

export function allToSql(exprs: readonly Expr[], site: SqlSite): string[] {
  return exprs.map((expr) => toSql(expr, site));
}

export function castTo(sql: string, type: DataType): string {
  return `CAST(${sql} AS ${duckdbType(type)})`;
}

/** For expressions that are the same in every partition. */
export function stepSite(subqueries: SqlSite['subqueries']): StepSite {
  return { subqueries, sql: (expr) => castTo(toSql(expr, { partition: 0, subqueries }), expr.type) };
}

export function aliased(sql: string, attribute: Attribute): string {
  return sql === sqlName(attribute) ? sql : `${sql} AS ${sqlName(attribute)}`;
}

export function direction({ descending, nullsFirst }: SortOrder): string {
  return `${descending ? 'DESC' : 'ASC'} NULLS ${nullsFirst ? 'FIRST' : 'LAST'}`;
}

export function orderKeySql({ expr }: SortOrder, site: SqlSite): string {
  return orderKey(toSql(expr, site), expr.type);
}

export function orderSql(orders: readonly SortOrder[], site: SqlSite): string {
  const keys = orders
    .filter(({ expr }) => expr.kind !== 'literal')
    .map((order) => `${orderKeySql(order, site)} ${direction(order)}`);
  return keys.length > 0 ? `ORDER BY ${keys.join(', ')}` : '';
}

export function aggregateCall(filter: string | undefined, over = ''): AggregateCall {
  return (call, where) => {
    const conditions = [filter, where]
      .filter((condition) => condition !== undefined)
      .map((condition) => `(${condition})`);
    if (conditions.length === 0) return call + over;
    const condition = conditions.join(' AND ');
    // With a FILTER, DuckDB's count(*) goes through the whole frame for every row.
    if (over && call === 'count(*)') return `count(CASE WHEN ${condition} THEN 1 END)${over}`;
    return `${call} FILTER (WHERE ${condition})${over}`;
  };
}

export function overSql(
  { partitionBy, orderBy, frame }: Pick<WindowExpr, 'partitionBy' | 'orderBy' | 'frame'>,
  site: SqlSite,
  ownFrame = '',
): string {
  const clauses = [
    partitionBy.length > 0 ? `PARTITION BY ${allToSql(partitionBy, site).join(', ')}` : '',
    orderSql(orderBy, site),
    frame
      ? `${frame.unit.toUpperCase()} BETWEEN ${boundSql(frame.start)} AND ${boundSql(frame.end)}`
      : ownFrame,
  ];
  return ` OVER (${clauses.filter(Boolean).join(' ')})`;
}

function windowSql(window: WindowExpr, site: SqlSite): string {
  const { call, type } = window;
  const over = overSql(window, site, call.kind === 'window-function' ? call.binding.ownFrame : '');
  const args = allToSql(call.args, site);
  if (call.kind === 'window-function')
    return castTo(
      call.binding.sql(args, (sql) => sql + over),
      type,
    );
  const complete = aggregateCall(call.filter && toSql(call.filter, site), over);
  return castTo(
    call.binding.finish(
      call.binding.buffers.map((buffer) => castTo(buffer.update(args, complete), buffer.type)),
    ),
    type,
  );
}

function boundSql(bound: Bound): string {
  if (bound.kind === 'current') return 'CURRENT ROW';
  const { offset } = bound;
  const amount = offset ? renderLiteral(offset.value, offset.type) : 'UNBOUNDED';
  const unit =
    offset?.type.kind === 'day-time-interval'
      ? 'to_microseconds'
      : offset?.type.kind === 'year-month-interval'
        ? 'to_months'
        : '';
  return `${unit ? `${unit}(${amount})` : amount} ${bound.kind.toUpperCase()}`;
}
