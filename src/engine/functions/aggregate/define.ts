// Ways to define an aggregate.
import { arrayOf, BIGINT, INT, structOf, type DataType } from '../../core/types';
import type { AggregateBuffer, FunctionBinding, WindowPartition } from '../binding/binding';
import { cast } from '../binding/fragments';
import { typed, type JsArgument } from '../binding/js-call';
import type { Definition } from '../binding/call';
import type { AccumulatorName } from '../columnar/expression';
import type { AggregateForm } from '../columnar/forms';

export type Aggregate = Extract<FunctionBinding, { kind: 'aggregate' }>;

export function aggregate(
  type: DataType,
  inputTypes: readonly DataType[],
  buffers: readonly AggregateBuffer[],
  finish: (...buffers: string[]) => string = (buffer) => buffer,
): Aggregate {
  return { kind: 'aggregate', type, inputTypes, buffers, finish: (all) => cast(finish(...all), type) };
}

/** Adds a columnar form to an aggregate of one argument. `form` gets the result's type, and may decline it. */
export function withAccumulators(
  definition: Definition,
  form: (type: DataType, buffers: readonly AggregateBuffer[]) => AggregateForm | undefined,
): Definition {
  return (call) => {
    const binding = definition(call);
    return binding.kind === 'aggregate' && call.args.length === 1
      ? { ...binding, columnar: form(binding.type, binding.buffers) }
      : binding;
  };
}

/** The form of an aggregate that is one accumulator, for the types that it `accepts`. */
export function asAccumulator(
  name: AccumulatorName,
  accepts: (type: DataType) => boolean = () => true,
): (type: DataType) => AggregateForm | undefined {
  return (type) => (accepts(type) ? { accumulators: [{ name, type }] } : undefined);
}

export function allPresent(args: readonly string[]): string {
  return args.map((sql) => `${sql} IS NOT NULL`).join(' AND ');
}

/** For a DuckDB aggregate that can merge its own results, such as `sum` or `min`. */
export function selfMerging(name: string, type: DataType, index = 0): AggregateBuffer {
  return {
    type,
    update: (args, over) => over(`${name}(${args[index]})`),
    merge: (buffer, over) => over(`${name}(${buffer})`),
  };
}

export function counter(update: AggregateBuffer['update']): AggregateBuffer {
  return { type: BIGINT, update, merge: (buffer, over) => `coalesce(${over(`sum(${buffer})`)}, 0)` };
}

/** Gathers a value from each row whose `required` argument is not null. Null if there is no such row. */
export function collector(
  element: DataType,
  value: (args: readonly string[]) => string = (args) => args[0],
  distinct = false,
  required = 0,
): AggregateBuffer {
  return {
    type: arrayOf(element),
    holdsRows: true,
    update: (args, over) =>
      over(`list(${distinct ? 'DISTINCT ' : ''}${value(args)})`, allPresent([args[required]])),
    merge: (buffer, over) =>
      `${distinct ? 'list_distinct' : ''}(flatten(${over(`list(${buffer})`, allPresent([buffer]))}))`,
  };
}

/** A buffer that carries a constant argument to `finish`, which sees only buffers. */
export function parameter(type: DataType, index: number): AggregateBuffer {
  return selfMerging('any_value', type, index);
}

export function tupleOf(types: readonly DataType[]): DataType {
  return structOf(types.map((type, i) => ({ name: `_${i + 1}`, type })));
}

/** The first arguments of every sliding kernel. */
export function framesOf({ frames }: WindowPartition): JsArgument[] {
  return frames.map((list) => typed(list, arrayOf(INT)));
}
