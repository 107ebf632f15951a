// DuckDB-WASM computes the size of a result in 32 bits, and crashes if that overflows. So a function that multiplies
// its input checks the size first.
import { raise, when } from '../binding/fragments';

const MAX_VALUE_BYTES = 2 ** 30;

/** `count`, or an error if so many times `bytesEach` is too large. It guards the argument, as DuckDB folds a constant call in any branch. */
export function limitedCount(name: string, count: string, bytesEach: string): string {
  const refusal = raise(
    'VALUE_TOO_LARGE',
    `${name} with a count of {} would make a value of more than 1 GiB. Use a smaller count.`,
    count,
  );
  return when(`CAST(${count} AS BIGINT) * ${bytesEach} > ${MAX_VALUE_BYTES}`, refusal, count);
}
