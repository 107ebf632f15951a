// Numbers as doubles, in which NaN is null.
import { Doubles, Ints, Items } from '../../../batch/items.as';

const MAX_SAFE: i64 = 0x1fffffffffffff;

/** Of values with one, two or four words. It is false if one has more than 53 bits. */
export function readWords(length: i32, width: i32, words: usize, rows: Ints, numbers: Doubles): bool {
  for (let i = 0; i < length; i++) {
    const at = words + ((rows[i] * width) << 2);
    if (rows[i] < 0) numbers[i] = NaN;
    else if (width === 1) numbers[i] = f64(load<i32>(at));
    else {
      const value = load<i64>(at);
      if (u64(value + MAX_SAFE) > u64(2 * MAX_SAFE) || (width === 4 && load<i64>(at, 8) !== value >> 63))
        return false;
      numbers[i] = f64(value);
    }
  }
  return true;
}

/** A null comes to 0. */
export function writeWords(length: i32, width: i32, numbers: Doubles, words: usize): void {
  for (let i = 0; i < length; i++) {
    const at = words + ((i * width) << 2);
    const value = i64(numbers[i]);
    if (width === 1) store<i32>(at, i32(value));
    else store<i64>(at, value);
    if (width === 4) store<i64>(at, value >> 63, 8);
  }
}

/** The least, the greatest and the count of nulls. */
export function summarise(length: i32, numbers: Doubles, summary: Doubles): void {
  let least = f64x2.splat(Infinity);
  let greatest = f64x2.splat(-Infinity);
  let nulls = 0;
  for (let i = 0; i < length; i++) {
    const value = f64x2.splat(numbers[i]);
    least = f64x2.pmin(least, value);
    greatest = f64x2.pmax(greatest, value);
    nulls += i32(isNaN(numbers[i]));
  }
  summary[0] = f64x2.extract_lane(least, 0);
  summary[1] = f64x2.extract_lane(greatest, 0);
  summary[2] = nulls;
}

/** A null comes to 0. */
export function placeNumbers(length: i32, base: f64, numbers: Doubles, places: Ints): void {
  for (let i = 0; i < length; i++) places[i] = i32(numbers[i] - base);
}

export function listNumbersBetween(length: i32, low: f64, high: f64, numbers: Doubles, found: Ints): i32 {
  let count = 0;
  for (let i = 0; i < length; i++) {
    found[count] = i;
    count += i32(numbers[i] >= low) & i32(numbers[i] <= high);
  }
  return count;
}

/** The bounds are exact integers, or infinite. */
export function listWordsBetween(
  length: i32,
  wide: i32,
  low: f64,
  high: f64,
  words: usize,
  rows: Ints,
  found: Ints,
): i32 {
  const least = i64(low);
  const span = u64(i64(high) - least);
  let count = 0;
  for (let i = 0; i < length; i++) {
    if (rows[i] < 0) continue;
    const value = wide ? changetype<Items<i64>>(words)[rows[i]] : i64(changetype<Ints>(words)[rows[i]]);
    found[count] = i;
    count += i32(u64(value - least) <= span);
  }
  return count;
}

export function listCompared(
  length: i32,
  less: i32,
  equal: i32,
  greater: i32,
  left: Doubles,
  right: Doubles,
  found: Ints,
): i32 {
  let count = 0;
  for (let i = 0; i < length; i++) {
    const x = left[i];
    const y = right[i];
    found[count] = i;
    count += (i32(x < y) & less) | (i32(x === y) & equal) | (i32(x > y) & greater);
  }
  return count;
}

/** In the order of `OPERATORS` in arithmetic.ts. */
enum Operator {
  Add,
  Subtract,
  Multiply,
  TryDivide,
  Divide,
  Div,
  FloorDiv,
  RoundDiv,
  Remainder,
  Pmod,
}

/** In the order of `FAILURES` there. */
enum Outcome {
  Done,
  Overflow,
  ZeroDivisor,
  NegativeDivisor,
}

/**
 * An operand's row is `i & mask`, so a mask of 0 repeats a single value. Adding a `zero` of 0 turns -0 into 0, as
 * integers need, and one of -0 changes nothing. Rounding a quotient of exact integers never crosses an integer, so
 * `Div` is exact.
 */
export function calculate(
  length: i32,
  operator: Operator,
  zero: f64,
  most: f64,
  maskA: i32,
  maskB: i32,
  lefts: Doubles,
  rights: Doubles,
  results: Doubles,
): Outcome {
  for (let i = 0; i < length; i++) {
    const a = lefts[i & maskA];
    const b = rights[i & maskB];
    let result: f64;
    if (operator <= Operator.Multiply)
      result = operator === Operator.Multiply ? a * b : operator === Operator.Add ? a + b : a - b;
    else if (b === 0) {
      if (operator !== Operator.TryDivide && !isNaN(a)) return Outcome.ZeroDivisor;
      result = NaN;
    } else if (operator <= Operator.Divide) result = a / b;
    else if (operator === Operator.FloorDiv) result = floor(a / b);
    else {
      const whole = trunc(a / b);
      const rest = a - whole * b;
      if (operator === Operator.Div) result = whole;
      else if (operator === Operator.RoundDiv)
        result = 2 * abs(rest) >= abs(b) ? whole + copysign(1.0, a * b) : whole;
      else if (operator === Operator.Remainder || !(rest < 0)) result = rest;
      else if (b < 0) return Outcome.NegativeDivisor;
      else result = rest + b;
    }
    if (abs(result) > most) return Outcome.Overflow;
    results[i] = result + zero;
  }
  return Outcome.Done;
}

export function areInts(length: i32, numbers: Doubles): bool {
  for (let i = 0; i < length; i++) if (f64(i32(numbers[i])) !== numbers[i]) return false;
  return true;
}

export function direct(length: i32, sign: f64, ofNull: f64, numbers: Doubles, keys: Doubles): void {
  for (let i = 0; i < length; i++) keys[i] = isNaN(numbers[i]) ? ofNull : sign * numbers[i];
}

/** The answers for less, equal and greater, and for one null and two. */
export function compareNumbers(
  length: i32,
  answers: Doubles,
  left: Doubles,
  right: Doubles,
  results: Doubles,
): void {
  for (let i = 0; i < length; i++) {
    const x = left[i];
    const y = right[i];
    const nulls = i32(isNaN(x)) + i32(isNaN(y));
    results[i] = answers[nulls > 0 ? 2 + nulls : i32(x >= y) + i32(x > y)];
  }
}

export function setNumberAt(length: i32, value: f64, positions: Ints, target: Doubles): void {
  for (let i = 0; i < length; i++) target[positions[i]] = value;
}
