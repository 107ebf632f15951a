// Python UDFs. As in Spark, the rows are serialized for Python in batches, and the function is called for each.
import { python } from '../../core/python';
import { sparkTypeOf } from '../../core/spark-type';
import type { Value } from '../../core/types';
import { fromWire, toWire, type Wire } from '../../core/values/wire-values';
import type { UserCall } from './protocol';

export const PYTHON_KERNEL = 'callPythonFunction';

export function callPythonBatch(
  { definition, types }: UserCall,
  rows: readonly (readonly Value[])[],
): Value[] {
  const { code, returns } = definition;
  const batch = JSON.stringify(rows.map((row) => toWire(row.slice(0, types.length))));
  try {
    const results = python(
      'call_udf',
      'pickle' in code && code.pickle,
      JSON.stringify(types.map((type) => sparkTypeOf(type))),
      batch,
    );
    return (JSON.parse(results ?? '') as Wire[]).map((wire) => fromWire(wire, returns));
  } catch (error) {
    throw new Error(`[PYTHON_EXCEPTION] ${(error as Error).message}`, { cause: error });
  }
}

export function callPythonFunction(call: UserCall, ...values: Value[]): Value {
  return callPythonBatch(call, [values])[0];
}
