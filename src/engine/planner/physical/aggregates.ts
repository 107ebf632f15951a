// Splits an aggregate into the steps that run before and after a shuffle.
import { INT } from '../../core/types';
import { and, call, conjuncts, int } from '../../sql/plan/build';
import { comparable } from '../../sql/plan/comparable';
import {
  literal,
  named,
  newAttribute,
  passOn,
  type AggregateExpr,
  type Attribute,
  type Expr,
  type Named,
} from '../../contract/plan/expression';
import { argumentsOf, distinct, keyOf, mapArguments, referencesOf } from '../../sql/plan/expression-tree';
import type { Aggregate, Plan } from '../../contract/plan/nodes';
import type { AggregateStep, HashAggregate } from '../../contract/plan/physical-nodes';
import { attributesOf, project } from '../../sql/plan/plan-tree';

type Call = Named<AggregateExpr>;

const SAME_WITH_DISTINCT = new Set(['min', 'max', 'collect_set', 'bool_and', 'bool_or', 'bit_and', 'bit_or']);

export function lowerAggregate({ child, groups, aggregates }: Aggregate): Plan {
  const keys = attributesOf(groups).map(passOn);
  const isDistinct = ({ expr }: Call): boolean => expr.distinct && !SAME_WITH_DISTINCT.has(expr.name);
  if (!aggregates.some(isDistinct)) {
    const partial = step(child, groups, aggregates.map(start), false);
    return step(
      partial,
      keys,
      partial.steps.map((before, i) => finish(before, aggregates[i])),
      true,
    );
  }

  // The first shuffle brings equal values of a group together and leaves one of each; the second counts them.
  const regular = aggregates.filter((aggregate) => !isDistinct(aggregate));
  const spread = spreadDistinct(child, groups, regular, aggregates.filter(isDistinct));
  const partial = step(spread.plan, [...spread.groups, ...spread.values], spread.regular.map(start), false);
  const unique = step(partial, attributesOf(partial.groups).map(passOn), partial.steps.map(merge), true);
  const second = step(unique, keys, [...unique.steps.map(merge), ...spread.distincts.map(start)], false);
  const calls = [...regular, ...spread.distincts];
  const finished = second.steps.map((before, i) => finish(before, calls[i]));
  return step(
    second,
    keys,
    aggregates.map(({ attribute }) => finished[calls.findIndex((other) => other.attribute === attribute)]),
    true,
  );
}

function step(
  child: Plan,
  groups: readonly Named[],
  steps: readonly AggregateStep[],
  clustered: boolean,
): HashAggregate {
  return { kind: 'hash-aggregate', child, groups, steps, clustered };
}

function buffersOf({ name, binding }: AggregateExpr): Attribute[] {
  return binding.buffers.map((buffer) => newAttribute(name, buffer.type));
}

function start({ expr }: Call): AggregateStep {
  return { call: expr, output: buffersOf(expr), final: false };
}

function merge(before: AggregateStep): AggregateStep {
  return { call: before.call, merges: before.output, output: buffersOf(before.call), final: false };
}

function finish(before: AggregateStep, { attribute }: Call): AggregateStep {
  return { call: before.call, merges: before.output, output: [attribute], final: true };
}

interface Spread {
  readonly plan: Plan;
  readonly groups: readonly Named[];
  /** The columns whose distinct values are wanted. */
  readonly values: readonly Named[];
  readonly regular: readonly Call[];
  /** They read `values`. */
  readonly distincts: readonly Call[];
}

/** With several sets of distinct columns, each row is repeated once for each set, as Spark's Expand does. */
function spreadDistinct(
  child: Plan,
  groups: readonly Named[],
  regular: readonly Call[],
  distincts: readonly Call[],
): Spread {
  const columnsOf = ({ expr }: Call): Expr[] =>
    distinct([expr.args[0], ...argumentsOf(expr).filter((arg) => arg.kind !== 'literal')]);
  const setOf = (aggregate: Call): string => columnsOf(aggregate).map(keyOf).sort().join();
  const sets = [...new Map(distincts.map((aggregate) => [setOf(aggregate), columnsOf(aggregate)]))];
  const columns = distinct(sets.flatMap(([, exprs]) => exprs));
  const values = columns.map((expr) =>
    named(expr.kind === 'attribute' ? expr.name : '_distinct', comparable(expr)),
  );
  const readValues = ({ attribute, expr }: Call): Call => ({
    attribute,
    expr: mapArguments(expr, (arg) =>
      arg.kind === 'literal'
        ? arg
        : values[columns.findIndex((column) => keyOf(column) === keyOf(arg))].attribute,
    ),
  });
  if (sets.length === 1)
    return { plan: child, groups, values, regular, distincts: distincts.map(readValues) };

  const gid = newAttribute('gid', INT);
  const only = (set: number, { attribute, expr }: Call): Call => ({
    attribute,
    expr: { ...expr, filter: and([call('=', gid, int(set)), ...conjuncts(expr.filter)]) },
  });
  const made = new Set(attributesOf(groups).map(({ id }) => id));
  const kept = referencesOf(regular.map(({ expr }) => expr)).filter(({ id }) => !made.has(id));
  const computed = project(child, [...kept.map(passOn), ...groups, ...values]);
  const shared = [...kept, ...attributesOf(groups)];
  const slots = attributesOf(values);
  const row = (set: number, present: readonly Expr[]): Expr[] => [
    ...shared,
    ...slots.map((slot, i) =>
      present.some((expr) => keyOf(expr) === keyOf(columns[i])) ? slot : literal(slot.type, null),
    ),
    int(set),
  ];
  const projections = [
    ...(regular.length > 0 ? [row(0, [])] : []),
    ...sets.map(([, exprs], i) => row(i + 1, exprs)),
  ];
  return {
    plan: { kind: 'expand', child: computed, projections, output: [...shared, ...slots, gid] },
    groups: attributesOf(groups).map(passOn),
    values: [...slots, gid].map(passOn),
    regular: regular.map((aggregate) => only(0, aggregate)),
    distincts: distincts.map((aggregate) =>
      only(sets.findIndex(([key]) => key === setOf(aggregate)) + 1, readValues(aggregate)),
    ),
  };
}
