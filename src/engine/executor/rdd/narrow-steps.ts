// The operators that call a function for each record, or once for a partition.
import { ShufflebookError } from '../../core/errors';
import { reason } from '../../core/reason';
import { CHUNK_RECORDS, collect, inChunks, type Chunks } from './chunks';
import { pairOf } from '../../contract/rdd/keys';
import { preview } from '../../contract/rdd/plain-data';
import type { Closure, NarrowOperator } from '../../contract/rdd/program';
import { userFunctionError, type TaskScope } from './task-scope';

export async function* applyStep(
  operator: NarrowOperator,
  closure: Closure,
  input: Chunks,
  partition: number,
  scope: TaskScope,
): Chunks {
  const f = scope.compile(closure);
  if (operator === 'mapPartitions') return yield* spread(await f(await collect(input), partition), closure);
  const onValues = operator === 'mapValues' || operator === 'flatMapValues';
  for await (const chunk of input) {
    let out: unknown[] = [];
    for (const record of chunk) {
      const pair = onValues ? pairOf(record, operator) : undefined;
      const returned = f(pair ? pair[1] : record);
      const result: unknown = returned instanceof Promise ? await returned : returned;
      if (operator === 'filter') {
        if (result) out.push(record);
      } else if (operator === 'map' || operator === 'mapValues') {
        out.push(pair ? [pair[0], result] : result);
      } else {
        for (const item of itemsOf(result, closure)) {
          if (out.push(pair ? [pair[0], item] : item) < CHUNK_RECORDS) continue;
          yield out;
          out = [];
        }
      }
    }
    yield out;
  }
}

async function* spread(result: unknown, closure: Closure): Chunks {
  if (!(Symbol.asyncIterator in Object(result))) return yield* inChunks(itemsOf(result, closure));
  let out: unknown[] = [];
  try {
    for await (const item of result as AsyncIterable<unknown>) {
      if (out.push(item) < CHUNK_RECORDS) continue;
      yield out;
      out = [];
    }
  } catch (error) {
    throw userFunctionError(closure, error);
  }
  yield out;
}

function itemsOf(result: unknown, closure: Closure): Iterable<unknown> {
  if (Array.isArray(result)) return result;
  if (typeof result === 'object' && result !== null && Symbol.iterator in result) {
    return withUserErrors(result as Iterable<unknown>, closure);
  }
  throw new ShufflebookError(
    'execution',
    reason(
      'NOT_ITERABLE',
      'The function given to {operator} must return an array or another iterable, but returned {result}. Return [] for no records.',
      { operator: closure.operator, result: preview(result) },
    ),
  );
}

/** A generator's body runs only as it is read. */
function* withUserErrors(items: Iterable<unknown>, closure: Closure): Generator<unknown> {
  try {
    yield* items;
  } catch (error) {
    throw userFunctionError(closure, error);
  }
}
