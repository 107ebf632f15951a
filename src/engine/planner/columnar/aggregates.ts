// Compiles aggregates to accumulators, by the columnar form that each one's binding has.
import { merging, type Accumulator, type Operator } from '../../contract/steps';
import { sameType } from '../../core/types';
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
    const buffers = accumulatorsOf(step, form, aggregate, compiler).map((own): ColumnarExpr => {
      const known = accumulators.findIndex((other) => isSame(own, other));
      const place = known < 0 ? accumulators.push(own) - 1 : known;
      return { kind: 'column', type: own.type, index: keys.length + place };
    });
    if (!step.final || !form.finish) return buffers;
    const result = form.finish(buffers);
    if (!result) throw unsupportedCall(step.call);
    return [result];
  });
  return [
    { kind: 'aggregate', keys, accumulators },
    { kind: 'project', columns: [...columnRefs(keys), ...results] },
  ];
}

/** As the sums of `sum(x)` and `avg(x)` are. */
function isSame(a: Accumulator, b: Accumulator): boolean {
  const isPlain = ({ filters, name }: Accumulator): boolean => filters.length === 0 && name !== 'concat';
  return isPlain(a) && isPlain(b) && a.name === b.name && a.value === b.value && sameType(a.type, b.type);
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
  if (merges) return form.accumulators.map((accumulator, i) => merging(accumulator, compiler.of(merges[i])));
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
  { args, filter }: AggregateExpr,
  form: AggregateForm,
  compiler: ExpressionCompiler,
): Accumulator[] {
  const [argument] = args;
  const filters = [
    ...compiler.conditions(filter),
    ...(form.takesCondition ? compiler.conditions(argument) : []),
  ];
  const neverNull = argument.kind === 'literal' && argument.value !== null;
  return form.accumulators.map(({ value, ...accumulator }) => {
    if (value) return { ...accumulator, filters, value: value(args.map(compiler.of)) };
    const countsRows = form.takesCondition || (accumulator.name === 'count' && neverNull);
    return { ...accumulator, filters, value: countsRows ? undefined : compiler.of(argument) };
  });
}
