// Operators with one input, each as a DuckDB statement around its input's.
import { sqlName } from '../../sql/plan/build';
import { newAttribute, type Expr } from '../../contract/plan/expression';
import { inlining, keyOf } from '../../sql/plan/expression-tree';
import type { Expand, Generate, Plan } from '../../contract/plan/nodes';
import type { HashAggregate } from '../../contract/plan/physical-nodes';
import { outputOf } from '../../sql/plan/plan-tree';
import { presortedBinding } from '../physical/stored-order';
import { aggregateCall, aliased, allToSql, castTo, orderSql, toSql, type SqlSite } from './expression-sql';
import { namesOf, nested, selectFrom, type Wrap } from './select-sql';
import { windowOperatorSql } from './window-sql';
import { rowsTaken } from '../physical/limits';

export function operatorSql(plan: Plan & { child: Plan }, site: SqlSite): Wrap {
  const passed = namesOf(outputOf(plan.child));
  const wrap =
    (columns: readonly string[], ...clauses: string[]): Wrap =>
    (input) =>
      selectFrom(columns, input, ...clauses);
  switch (plan.kind) {
    case 'project':
      return wrap(plan.columns.map(({ attribute, expr }) => aliased(toSql(expr, site), attribute)));
    case 'filter':
      return wrap(passed, `WHERE ${toSql(plan.condition, site)}`);
    case 'sort':
      return plan.scope === 'required' ? (input): string => input : wrap(passed, orderSql(plan.orders, site));
    case 'take': {
      const { count, offset } = rowsTaken(plan);
      return wrap(
        passed,
        orderSql(plan.orders, site),
        count === undefined ? '' : `LIMIT ${count}`,
        offset > 0 ? `OFFSET ${offset}` : '',
      );
    }
    case 'window':
      return windowOperatorSql(plan, site);
    case 'window-group-limit':
      if (plan.rank.partitionBy.length === 0 && plan.rank.call.name === 'row_number')
        return wrap(passed, orderSql(plan.rank.orderBy, site), `LIMIT ${plan.limit}`);
      return wrap(passed, `QUALIFY ${toSql(plan.rank, site)} <= ${plan.limit}`);
    case 'hash-aggregate':
      return aggregateSql(plan, site);
    case 'expand':
      return expandSql(plan, site);
    case 'generate':
      return generateSql(plan, passed, site);
    default:
      throw new Error(`${plan.kind} cannot run inside a stage`);
  }
}

function aggregateSql(aggregate: HashAggregate, site: SqlSite): Wrap {
  const { groups, steps } = aggregate;
  const keys = groups.map(({ attribute, expr }) => aliased(toSql(expr, site), attribute));
  const buffers: string[] = [];
  const computed: string[] = [];
  // An aggregate reads a struct several times over, so it is made once beforehand, and only for the rows that count.
  function argumentSql(arg: Expr, filter: string | undefined): string {
    if (arg.kind !== 'call' || arg.type.kind !== 'struct') return toSql(arg, site);
    const column = newAttribute('argument', arg.type);
    computed.push(
      aliased(filter ? `CASE WHEN ${filter} THEN ${toSql(arg, site)} END` : toSql(arg, site), column),
    );
    return sqlName(column);
  }
  const results = steps.flatMap(({ call, merges, output, final }) => {
    const filter = !merges && call.filter ? toSql(call.filter, site) : undefined;
    const args = merges ? [] : call.args.map((arg) => argumentSql(arg, filter));
    const complete = aggregateCall(filter);
    const binding = (final && !merges && presortedBinding(call, aggregate)) || call.binding;
    const names = binding.buffers.map((buffer, i) => {
      const name = final ? `${sqlName(output[0])}_${i}` : sqlName(output[i]);
      buffers.push(
        `${castTo(merges ? buffer.merge(sqlName(merges[i]), complete) : buffer.update(args, complete), buffer.type)} AS ${name}`,
      );
      return name;
    });
    return final ? [aliased(castTo(binding.finish(names), call.type), output[0])] : names;
  });
  // An aggregate with neither keys nor functions still gives its one row.
  const columns = keys.length + buffers.length > 0 ? [...keys, ...buffers] : ['count(*) AS nothing'];
  const groupBy = keys.length > 0 ? `GROUP BY ${keys.map((_, i) => i + 1).join(', ')}` : '';
  const finished = [...groups.map(({ attribute }) => sqlName(attribute)), ...results];
  const finishes = steps.some((step) => step.final);
  return (input) => {
    const grouped = selectFrom(
      columns,
      computed.length > 0 ? selectFrom(['*', ...computed], input) : input,
      groupBy,
    );
    return finishes ? selectFrom(finished, grouped) : grouped;
  };
}

/** Where no exchange comes between an aggregate's two steps, one step does the work of both. */
export function fuseAggregates(upper: HashAggregate): HashAggregate {
  const lower = upper.child;
  if (
    lower.kind !== 'hash-aggregate' ||
    lower.clustered ||
    lower.groups.length !== upper.groups.length ||
    !upper.clustered
  )
    return upper;
  const steps = upper.steps.map((step) => {
    const before = lower.steps.find((candidate) => candidate.output === step.merges);
    return before && { ...step, call: before.call, merges: before.merges };
  });
  if (!steps.every((step) => step !== undefined)) return upper;
  const inline = inlining(lower.groups);
  return {
    ...upper,
    child: lower.child,
    steps,
    groups: upper.groups.map(({ attribute, expr }) => ({ attribute, expr: inline(expr) })),
  };
}

function expandSql({ projections, output }: Expand, site: SqlSite): Wrap {
  const columns = output.map((attribute, i) => {
    const choices: Expr[] = projections.map((row) => row[i]);
    if (new Set(choices.map(keyOf)).size === 1) return aliased(toSql(choices[0], site), attribute);
    return aliased(
      `CASE copy ${choices.map((expr, copy) => `WHEN ${copy} THEN ${toSql(expr, site)}`).join(' ')} END`,
      attribute,
    );
  });
  return (input) =>
    selectFrom(columns, `SELECT *, unnest(range(${projections.length})) AS copy FROM ${nested(input)}`);
}

function generateSql(
  { binding, args, outer, generated }: Generate,
  passed: readonly string[],
  site: SqlSite,
): Wrap {
  const list = binding.sql(allToSql(args, site));
  const items = outer ? 'CASE WHEN len(items) > 0 THEN items ELSE [NULL] END' : 'items';
  const columns = generated.map((attribute, i) =>
    aliased(generated.length === 1 ? 'item' : `item.f${i}`, attribute),
  );
  return (input) =>
    selectFrom(
      [...passed, ...columns],
      selectFrom([...passed, `unnest(${items}) AS item`], selectFrom([...passed, `${list} AS items`], input)),
    );
}
