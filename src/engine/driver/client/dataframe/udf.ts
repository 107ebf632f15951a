import { UDF_PREFIX } from '../../../contract/frames';
import type { SparkType } from '../../../core/spark-type';
import type { UserFunction } from '../../../functions/kernels/protocol';
import { check } from '../arguments';
import { columnOf, expressionOf, type Column, type ColumnOrName } from './column';
import { call, typeOf } from './syntax';

/** It runs on the executors, from its source, so it cannot use the variables around it. */
export type UdfCode = (...args: never[]) => unknown;
export type Udf = (...columns: readonly ColumnOrName[]) => Column;

export function javaScriptFunction(f: UdfCode, returnType: SparkType = 'string'): UserFunction {
  const source = typeof f === 'function' ? f.toString() : '';
  check(
    source !== '' && !source.includes('[native code]'),
    'udf',
    'a function that is written out, such as (x) => x + 1',
    f,
  );
  const code = { kind: 'sources', sources: { call: source } } as const;
  return { name: f.name || 'UDF', kind: 'scalar', returns: typeOf(returnType), deterministic: true, code };
}

export function callerOf(userFunction: UserFunction): Udf {
  return (...columns) =>
    columnOf(call(UDF_PREFIX + userFunction.name, columns.map(expressionOf), { userFunction }));
}
