// Compiles aggregates to accumulators, by the columnar form that each one's binding has.
import type { Accumulator, Operator } from '../../contract/steps';
import type { AggregateExpr } from '../../contract/plan/expression';
import type { AggregateStep, HashAggregate } from '../../contract/plan/physical-nodes';
import type { ColumnarExpr } from '../../functions/columnar/expression';
import type { AggregateForm } from '../../functions/columnar/forms';
import { presortedBinding } from '../physical/stored-order';
import { columnRefs, type ExpressionCompiler } from './expressions';
import { unsupportedCall } from './unsupported';

export function aggregateOperators(aggregate: HashAggregate, compiler: ExpressionCompiler): Operator[] {
  const keys = aggregate.groups.map(({ expr }) => compiler.key(expr));
  const accumulators: Accumulator[] = [];
  const results = aggregate.steps.flatMap((step): ColumnarExpr[] => {
    const form = formOf(step.call, step.final && !step.merges);
    const own = accumulatorsOf(step, form, aggregate, compiler);
    const buffers = columnRefs(own, keys.length + accumulators.length);
    accumulators.push(...own);
    return step.final && form.finish ? [form.finish(buffers)] : buffers;
  });
  return [
    { kind: 'aggregate', keys, accumulators },
    { kind: 'project', columns: [...columnRefs(keys), ...results] },
  ];
}

/** `complete` is whether one operator goes all the way from rows to results. */
export function formOf(call: AggregateExpr, complete: boolean): AggregateForm {
  const form = call.binding.columnar;
  if (!form || (form.finalOnly && !complete)) throw unsupportedCall(call);
  return form;
}

function accumulatorsOf(
  { call, merges }: AggregateStep,
  form: AggregateForm,
  aggregate: HashAggregate,
  compiler: ExpressionCompiler,
): Accumulator[] {
  if (merges) {
    return form.accumulators.map(({ name, type }, i) => ({
      name: name === 'count' ? 'total' : name,
      type,
      value: compiler.of(merges[i]),
      filters: [],
    }));
  }
  const accumulators = updaters(call, form, compiler);
  const directions = call.binding.presorted?.directions;
  if (!directions || presortedBinding(call, aggregate)) return accumulators;
  const keys = call.args.slice(-directions.length);
  const orders = [
    ...directions.map((direction, i) => compiler.order({ ...direction, expr: keys[i] })),
    // As in DuckDB's statement, the values themselves break ties.
    { key: compiler.of(call.args[0]), descending: false, nullsFirst: true },
  ];
  return accumulators.map((accumulator) => ({ ...accumulator, orders }));
}

/** The accumulators that fill a call's buffers from rows. */
export function updaters(
  { args: [argument], filter }: AggregateExpr,
  form: AggregateForm,
  compiler: ExpressionCompiler,
): Accumulator[] {
  const filters = [
    ...compiler.conditions(filter),
    ...(form.takesCondition ? compiler.conditions(argument) : []),
  ];
  const neverNull = argument.kind === 'literal' && argument.value !== null;
  return form.accumulators.map((accumulator) => {
    const countsRows = form.takesCondition || (accumulator.name === 'count' && neverNull);
    return { ...accumulator, filters, value: countsRows ? undefined : compiler.of(argument) };
  });
}
