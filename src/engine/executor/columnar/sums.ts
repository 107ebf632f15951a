import { wordsOf } from '../../batch/layout';
import { columnFromValues } from '../../batch/values';
import { BIGINT, type DataType, type DecimalType } from '../../core/types';
import { greatestOf } from '../../functions/columnar/types';
import { calculate } from './arithmetic';
import { Declined, OVERFLOW } from './declined';
import { asPicked } from './materialise';
import { checked, exactNumbers, numbersOf } from './numbers';
import { presentRows, vectorOf, type Vector } from './vector';
import { doubles } from './work-arrays';
import * as loops from './loops';

/** A sum of this many 32-bit words is always exact in a double. */
const MOST_WORDS = 2 ** 21;

/** The sum of each group. One without values has `none`. */
export function sums(value: Vector, ids: Int32Array, count: number, type: DataType, none: number): Vector {
  // -0 marks a group without values, since adding any other number changes it.
  const totals = doubles(count).fill(-0);
  const numbers = type.kind === 'decimal' ? exactNumbers(value) : numbersOf(value);
  const magnitude = numbers ? loops.addNumbers(ids.length, numbers, ids, totals) : Infinity;
  if (magnitude > greatestOf(type)) {
    if (type.kind === 'decimal') return wideSums(value, ids, count, type);
    if (type.kind === 'double') throw new Declined(OVERFLOW);
    // It is only the sum within one group that has to be exact.
    const magnitudes = doubles(count).fill(0);
    loops.addNumbers(ids.length, numbersOf(value).map(Math.abs), ids, magnitudes);
    checked(type, magnitudes);
  }
  for (let id = 0; id < count; id++) if (Object.is(totals[id], -0)) totals[id] = none;
  return { type, numbers: totals };
}

/** Decimals whose sum may have more than 53 bits are added 32 bits at a time. */
function wideSums(value: Vector, ids: Int32Array, count: number, type: DecimalType): Vector {
  if (ids.length > MOST_WORDS) throw new Declined(OVERFLOW);
  const limbs = limbsOf(value).map((limb) => {
    const totals = doubles(count).fill(-0);
    loops.addNumbers(ids.length, limb, ids, totals);
    return totals;
  });
  const limit = 10n ** BigInt(type.precision);
  const totals = Array.from({ length: count }, (_, id) => {
    if (Object.is(limbs[0][id], -0)) return null;
    const total = limbs.reduceRight((high, limb) => (high << 32n) + BigInt(limb[id]), 0n);
    if (total >= limit || -total >= limit) throw new Declined(OVERFLOW);
    return total;
  });
  return vectorOf(columnFromValues(type, totals));
}

/** Each value's words, the low one first. Only the last has a sign. */
function limbsOf(value: Vector): Float64Array[] {
  const numbers = exactNumbers(value);
  if (numbers) {
    const word = Float64Array.of(2 ** 32);
    return (['pmod', 'floor_div'] as const).map(
      (operator) => calculate(operator, BIGINT, numbers, word, numbers.length).numbers,
    );
  }
  const picked = asPicked(value);
  const [words, rows] = [wordsOf(picked.column), presentRows(picked)];
  return [0, 1, 2, 3].map((word) =>
    Float64Array.from(rows, (row) =>
      row < 0 ? NaN : word < 3 ? words[4 * row + word] >>> 0 : words[4 * row + 3],
    ),
  );
}
