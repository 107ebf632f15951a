// Aggregates as reducers. Their buffers are those of the SQL bindings, since either may run the step before or after.
import { canCompare } from '../../contract/columnar-types';
import type { Operator, Reducer, Term } from '../../contract/steps';
import { BIGINT, DOUBLE, STRING } from '../../core/types';
import type { AggregateExpr } from '../../contract/plan/expression';
import type { AggregateStep, HashAggregate } from '../../contract/plan/physical-nodes';
import { isIntegral } from '../../core/type-classes';
import { presortedBinding } from '../physical/stored-order';
import { columnTerms, kernel, type Terms } from './terms';
import { need } from './unsupported';

export function aggregateOperators(aggregate: HashAggregate, terms: Terms): Operator[] {
  const keys = aggregate.groups.map(({ expr }) => terms.key(expr));
  const reducers: Reducer[] = [];
  const results = aggregate.steps.flatMap((step): Term[] => {
    const own = reducersOf(step, aggregate, terms);
    const buffers = columnTerms(own, keys.length + reducers.length);
    reducers.push(...own);
    // Only an average has two.
    return step.final && own.length === 2 ? [kernel('/', DOUBLE, ...buffers)] : buffers;
  });
  return [
    { kind: 'aggregate', keys, reducers },
    { kind: 'project', columns: [...columnTerms(keys), ...results] },
  ];
}

function reducersOf(
  { call, merges, final }: AggregateStep,
  aggregate: HashAggregate,
  terms: Terms,
): Reducer[] {
  if (merges) {
    return buffersOf(call).map(({ name, type }, i) => ({
      name: name === 'count' ? 'total' : name,
      type,
      value: terms.of(merges[i]),
      filters: [],
    }));
  }
  if (final && call.name === 'collect_set') {
    const [value] = call.args.map(terms.key);
    need(call.binding.builtIn, `This call of \`${call.name}\``);
    return [{ name: 'set', type: call.type, value, filters: terms.conditions(call.filter) }];
  }
  const directions = final && call.binding.presorted?.directions;
  if (!directions) return updaters(call, terms);
  const [value, separator] = call.args.slice(0, -directions.length).map(terms.of);
  need(
    ['listagg', 'string_agg'].includes(call.name) && (!separator || separator.kind === 'literal'),
    `This call of \`${call.name}\``,
  );
  const keys = call.args.slice(-directions.length);
  // As in the statement, the strings themselves break ties.
  const orders = presortedBinding(call, aggregate)
    ? undefined
    : [
        ...directions.map((direction, i) => terms.order({ ...direction, expr: keys[i] })),
        { key: value, descending: false, nullsFirst: true },
      ];
  const filters = terms.conditions(call.filter);
  return [
    { name: 'concat', type: STRING, value, filters, orders, separator: String(separator?.value ?? '') },
  ];
}

/** The reducers that fill a call's buffers from rows. */
export function updaters(call: AggregateExpr, terms: Terms): Reducer[] {
  const buffers = buffersOf(call);
  const [argument] = call.args;
  const filters = terms.conditions(call.filter);
  if (call.name === 'count_if')
    return [{ ...buffers[0], filters: [...filters, ...terms.conditions(argument)] }];
  const everyRow = call.name === 'count' && argument.kind === 'literal' && argument.value !== null;
  return buffers.map((buffer) => ({ ...buffer, filters, value: everyRow ? undefined : terms.of(argument) }));
}

function buffersOf({ name, args, type, binding }: AggregateExpr): Pick<Reducer, 'name' | 'type'>[] {
  need(binding.builtIn && args.length === 1, `This call of \`${name}\``);
  const count = { name: 'count', type: BIGINT } as const;
  switch (name) {
    case 'count':
    case 'count_if':
      return [count];
    case 'sum':
      need(isIntegral(type) || type.kind === 'double', `This call of \`${name}\``);
      return [{ name, type }];
    case 'avg':
      need(type.kind === 'double', `This call of \`${name}\``);
      return [{ name: 'sum', type }, count];
    case 'bool_and':
    case 'bool_or':
      return [{ name: name === 'bool_and' ? 'min' : 'max', type }];
    default:
      need((name === 'min' || name === 'max') && canCompare(type), `This call of \`${name}\``);
      return [{ name, type }];
  }
}
