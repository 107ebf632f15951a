// Lets DuckDB call JavaScript. It replaces duckdb-wasm's own bridge, which cannot return 64-bit integers or
// booleans and leaks its strings.
import type { DuckDBBindings, DuckDBRuntime } from '@duckdb/duckdb-wasm/blocking';
import { Type } from 'apache-arrow';
import { INT, STRING, type Value } from '../../core/types';
import { memoize } from '../../core/memoize';
import { explainKernelError } from './explain-error';
import { hashVectors } from './hash-vectors';
import { findKernel, type TaskState } from '../../functions/kernels';
import { ROW_COUNTER, type JsCall, type UserCall } from '../../functions/kernels/protocol';
import { callPythonBatch, PYTHON_KERNEL } from '../../functions/kernels/python-functions';
import {
  readText,
  vectorReader,
  writeAllTrue,
  writeError,
  writeResults,
  type Vector,
  type WasmModule,
} from './vectors';

export { explainDuckdbError } from './explain-error';

export interface JsFunctions {
  /** Restarts random generators, row numbers and row counts. */
  beginTask(): void;
  /** The rows that passed each counter since the last call. A counter that saw none is absent. */
  takeRowCounts(): Map<number, number>;
}

interface CallDescription {
  readonly rows: number;
  readonly args: readonly { validityBuffer: number; dataBuffer: number; lengthBuffer?: number }[];
}

type ArrowType = Parameters<DuckDBBindings['createScalarFunction']>[2];

const RETURN_TYPES = {
  js_boolean: Type.Bool,
  js_int: Type.Int32,
  js_long: Type.Int64,
  js_double: Type.Float64,
  js_text: Type.Utf8,
  [ROW_COUNTER]: Type.Bool,
};

const parseCall = memoize((text) => JSON.parse(text) as JsCall);

function evaluate(call: JsCall, heap: Uint8Array, vectors: Vector[], rows: number, task: TaskState): Value[] {
  const { run, strict } = findKernel(call.kernel, task);
  const args = call.args.map((arg) => ('constant' in arg ? arg.constant : null));
  const varying = call.args
    .flatMap((arg, place) => ('type' in arg ? [{ place, type: arg.type }] : []))
    .map(({ place, type }, i) => ({ place, read: vectorReader(heap, vectors[i], rows, type) }));
  if (call.kernel === PYTHON_KERNEL) {
    const batch = Array.from({ length: rows }, (_, row) => {
      for (const { place, read } of varying) args[place] = read(row);
      return args.slice(1) as Value[];
    });
    return callPythonBatch(args[0] as UserCall, batch);
  }
  const results = new Array<Value>(rows);
  for (let row = 0; row < rows; row++) {
    let anyNull = false;
    for (const { place, read } of varying) {
      args[place] = read(row);
      anyNull ||= args[place] === null;
    }
    results[row] = strict && anyNull ? null : (run(...args) ?? null);
  }
  return results;
}

/** `runtime` must be the object that the database was created with, and serve no other database. */
export function installJsFunctions(
  bindings: DuckDBBindings,
  connectionId: number,
  runtime: DuckDBRuntime,
): JsFunctions {
  let task: TaskState = new Map();
  let rowCounts = new Map<number, number>();

  const countRows = (counter: number, rows: number): void =>
    void rowCounts.set(counter, (rowCounts.get(counter) ?? 0) + rows);

  for (const [name, typeId] of Object.entries(RETURN_TYPES)) {
    // duckdb-wasm reads only the type's id, and only its own bridge would call the function.
    bindings.createScalarFunction(connectionId, name, { typeId } as unknown as ArrowType, () => null);
  }

  runtime.callScalarUDF = (
    wasm,
    response,
    functionId,
    descriptionAt,
    descriptionSize,
    buffersAt,
    buffersSize,
  ) => {
    const module = wasm as unknown as WasmModule;
    try {
      const heap = module.HEAPU8;
      // DuckDB passes addresses, those of strings too, as signed numbers, which are negative past 2 GB.
      const { rows, args } = JSON.parse(
        readText(heap, descriptionAt >>> 0, descriptionSize),
      ) as CallDescription;
      if (rows === 0) return writeAllTrue(module, response, 0);
      const buffers = new Float64Array(heap.buffer, buffersAt >>> 0, buffersSize / 8);
      const [first, ...rest] = args.map((arg) => ({
        validity: buffers[arg.validityBuffer] >>> 0,
        data: buffers[arg.dataBuffer] >>> 0,
        lengths: buffers[arg.lengthBuffer ?? 0] >>> 0,
      }));
      if (runtime._udfFunctions.get(functionId)?.name === ROW_COUNTER) {
        countRows(vectorReader(heap, first, rows, INT)(0) as number, rows);
        return writeAllTrue(module, response, rows);
      }
      const call = parseCall(vectorReader(heap, first, rows, STRING)(0) as string);
      const results = hashVectors(call, heap, rest, rows) ?? evaluate(call, heap, rest, rows, task);
      writeResults(module, response, results, call.result);
    } catch (error) {
      writeError(module, response, explainKernelError(error));
    }
  };

  return {
    beginTask(): void {
      task = new Map();
      rowCounts = new Map();
    },
    takeRowCounts(): Map<number, number> {
      const taken = rowCounts;
      rowCounts = new Map();
      return taken;
    },
  };
}
