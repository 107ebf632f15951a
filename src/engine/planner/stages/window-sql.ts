// The Window operator as a DuckDB statement.
import { arrayOf, BIGINT, INT } from '../../core/types';
import type { WindowPartition } from '../../functions/binding/binding';
import { field, struct, when } from '../../functions/binding/fragments';
import { sqlName } from '../../sql/plan/build';
import {
  newAttribute,
  type AggregateExpr,
  type Attribute,
  type Named,
  type WindowExpr,
} from '../../contract/plan/expression';
import type { Plan } from '../../contract/plan/nodes';
import { attributesOf, outputOf } from '../../sql/plan/plan-tree';
import { streamedOffset, streams } from '../physical/stored-order';
import { aggregateCall, aliased, allToSql, castTo, overSql, toSql, type SqlSite } from './expression-sql';
import { namesOf, selectFrom, type Wrap } from './select-sql';

type Window = Plan & { kind: 'window' };
type WindowAggregate = Named<WindowExpr & { readonly call: AggregateExpr }>;

export function windowOperatorSql(plan: Window, site: SqlSite): Wrap {
  const gathered = plan.functions.filter(isGathered);
  const native = plan.functions.filter((column) => !isGathered(column));
  const sql = (expr: WindowExpr): string =>
    streams(plan) ? streamedSql(expr, plan.child, site) : toSql(expr, site);
  const columns = [
    ...namesOf(outputOf(plan.child)),
    ...native.map(({ attribute, expr }) => aliased(sql(expr), attribute)),
  ];
  if (gathered.length === 0) return (input) => selectFrom(columns, input);
  const kept = [...outputOf(plan.child), ...attributesOf(native)];
  const wrap = gatheredSql(gathered, columns, kept, site);
  return (input) => selectFrom(namesOf(outputOf(plan)), wrap(input));
}

/** A `lag` or `lead` over rows that are in order already. With an empty OVER, DuckDB neither sorts nor holds them. */
function streamedSql(window: WindowExpr, input: Plan, site: SqlSite): string {
  const shifted = (sql: string): string =>
    `${window.call.name}(${sql}, ${streamedOffset(window, input)}) OVER ()`;
  const sameGroup = allToSql(window.partitionBy, site).map(
    (key) => `${shifted(key)} IS NOT DISTINCT FROM ${key}`,
  );
  return castTo(
    `CASE WHEN ${sameGroup.join(' AND ')} THEN ${shifted(toSql(window.call.args[0], site))} END`,
    window.type,
  );
}

function coversPartition({ frame, orderBy }: WindowExpr): boolean {
  if (!frame) return orderBy.length === 0;
  return [frame.start, frame.end].every((bound) => bound.kind !== 'current' && !bound.offset);
}

/** As a DuckDB window, an aggregate whose buffer holds its rows would copy the whole frame for every row. */
function isGathered(column: Named<WindowExpr>): column is WindowAggregate {
  const { call } = column.expr;
  if (call.kind !== 'aggregate' || !call.binding.buffers.some((buffer) => buffer.holdsRows)) return false;
  return coversPartition(column.expr) || call.binding.sliding !== undefined;
}

/**
 * Gathers each partition into one group, computes the aggregates on that, and spreads the rows out again. `columns`
 * computes the `kept` ones in the SELECT that numbers the rows, so that all functions break ties alike.
 */
function gatheredSql(
  aggregates: readonly WindowAggregate[],
  columns: readonly string[],
  kept: readonly Attribute[],
  site: SqlSite,
): Wrap {
  const { partitionBy, orderBy } = aggregates[0].expr;
  const position = newAttribute('position', BIGINT);
  const numbered = aliased(`row_number()${overSql({ partitionBy, orderBy }, site)}`, position);
  const bounds: string[] = [];
  const grouped = [`list(${struct([sqlName(position), ...namesOf(kept)])}) AS gathered`];
  const spread = ['unnest(gathered) AS gathered_row'];
  for (const { attribute, expr } of aggregates) {
    const { binding } = expr.call;
    const name = sqlName(attribute);
    const args = allToSql(expr.call.args, site);
    const filter = expr.call.filter && toSql(expr.call.filter, site);
    if (!binding.sliding || coversPartition(expr)) {
      const buffers = binding.buffers.map((buffer) =>
        castTo(buffer.update(args, aggregateCall(filter)), buffer.type),
      );
      grouped.push(aliased(castTo(binding.finish(buffers), expr.type), attribute));
      spread.push(name);
      continue;
    }
    const byPosition = [{ expr: position, descending: false, nullsFirst: true }];
    const over = overSql(expr.frame?.unit === 'rows' ? { ...expr, orderBy: byPosition } : expr, site);
    bounds.push(
      `${castTo(`min(${sqlName(position)})${over} - 1`, INT)} AS ${name}_start`,
      `${castTo(`max(${sqlName(position)})${over}`, INT)} AS ${name}_end`,
    );
    const partition: WindowPartition = {
      gather: (value) => `list(${filter ? when(filter, value) : value})`,
      frames: [`list(${name}_start)`, `list(${name}_end)`],
    };
    grouped.push(aliased(castTo(binding.sliding(args, partition), arrayOf(expr.type)), attribute));
    spread.push(`unnest(${name}) AS ${name}`);
  }
  const keys = allToSql(
    partitionBy.filter((key) => key.kind !== 'literal'),
    site,
  );
  const order = `ORDER BY ${[...keys, sqlName(position)].join(', ')}`;
  const groupBy = keys.length > 0 ? `GROUP BY ${keys.join(', ')}` : 'HAVING count(*) > 0';
  const restored = kept.map((attribute, i) => aliased(field('gathered_row', i + 1), attribute));
  return (input) => {
    const ordered = selectFrom(['*', ...bounds], selectFrom([...columns, numbered], input), order);
    return selectFrom(
      [...restored, ...namesOf(attributesOf(aggregates))],
      selectFrom(spread, selectFrom(grouped, ordered, groupBy)),
    );
  };
}
