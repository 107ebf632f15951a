// Ways to define a scalar function.
import type { DataType } from '../../core/types';
import type { ExactOperator } from '../kernels/numbers';
import type { FunctionBinding, ScalarBinding } from '../binding/binding';
import { signature, type Definition } from '../binding/call';
import { cast } from '../binding/fragments';
import { constant, js, typed } from '../binding/js-call';
import type { KernelName, RowKernelName } from '../kernels';
import { asRowKernel, type ScalarForm } from '../columnar/forms';

export type Scalar = Extract<FunctionBinding, { kind: 'scalar' }>;
export type Render = (...args: string[]) => string;

/** A function that may give any result for a null argument. */
export function lenient(
  type: DataType,
  inputTypes: readonly DataType[],
  render: Render,
  nulls?: ScalarBinding['nulls'],
): Scalar {
  return { kind: 'scalar', type, inputTypes, nulls, sql: (args) => render(...args) };
}

/** A function that is null if any argument is. */
export function strict(type: DataType, inputTypes: readonly DataType[], render: Render): Scalar {
  return lenient(type, inputTypes, render, 'strict');
}

/** A strict function of fixed types, whose SQL is cast to the result's. */
export function fixed(
  inputs: readonly DataType[],
  result: DataType,
  render: Render,
  required?: number,
): Definition {
  return (call) =>
    strict(result, signature(call, inputs, required), (...args) => cast(render(...args), result));
}

/** DuckDB's function of this name, where it means what Spark's does. */
export function native(name: string, inputs: readonly DataType[], result: DataType): Definition {
  return fixed(inputs, result, (...args) => `${name}(${args.join(', ')})`);
}

/** A strict function that is one row kernel, which DuckDB and the columnar steps both call. */
export function inJs(
  kernel: RowKernelName,
  inputs: readonly DataType[],
  result: DataType,
  required?: number,
): Definition {
  const render: Render = (...args) =>
    cast(js(kernel, result, ...args.map((sql, i) => typed(sql, inputs[i]))), result);
  const columnar = asRowKernel(kernel);
  return (call) => ({ ...strict(result, signature(call, inputs, required), render), columnar });
}

/** `inJs`, for a function that fails on a bad row only in ANSI mode, and otherwise gives null. */
export function inJsByMode(
  kernel: KernelName,
  inputs: readonly DataType[],
  result: DataType,
  required?: number,
): Definition {
  return (call) => inJs(call.env.ansi ? kernel : `try:${kernel}`, inputs, result, required)(call);
}

/** Gives a scalar function a columnar form, for the calls that have none yet. */
export function withColumnar(definition: Definition, columnar: ScalarForm): Definition {
  return (call) => {
    const binding = definition(call);
    return binding.kind === 'scalar' ? { ...binding, columnar: binding.columnar ?? columnar } : binding;
  };
}

/** Exact arithmetic in JavaScript. With `nullOnError`, overflow and division by zero give null. */
export function exactInJs(
  operator: ExactOperator,
  inputs: readonly DataType[],
  result: DataType,
  nullOnError: boolean,
): Scalar {
  const kernel = nullOnError ? 'try:exactArithmetic' : 'exactArithmetic';
  return strict(result, inputs, (a, b) =>
    js(
      kernel,
      result,
      typed(a, inputs[0]),
      typed(b, inputs[1]),
      constant(operator),
      constant([...inputs, result]),
    ),
  );
}
