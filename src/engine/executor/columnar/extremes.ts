// `min` and `max` for each group.
import { SIGN_BIT } from '../../batch/layout';
import { sortsAsWords } from '../../batch/sort';
import { comparer } from './compare';
import { evaluate } from './evaluate';
import { wherePresent } from './logic';
import { exactNumbers } from './numbers';
import { runIds } from './runs';
import type { ColumnarExpr } from '../../functions/columnar/expression';
import { narrow, pick, pickInts, type Frame, type Vector } from './vector';
import { wordsIn } from './words';
import { doubles, ints } from './work-arrays';
import * as loops from './loops';

/** The `sign` is 1 for the least, and -1 for the greatest. */
export function extreme(
  expr: ColumnarExpr,
  whole: Frame,
  allIds: Int32Array,
  count: number,
  sign: number,
): Vector {
  const positions = contenders(expr, whole, allIds, count, sign);
  const [frame, ids] = positions ? [narrow(whole, positions), pickInts(allIds, positions)] : [whole, allIds];
  const value = evaluate(expr, frame);
  const numbers = exactNumbers(value);
  if (numbers) return { type: expr.type, numbers: extremeNumbers(numbers, ids, count, sign) };
  return pick(value, extremeRows(value, ids, count, sign));
}

/**
 * For groups with these starts. Undefined unless the expression, or its struct's first field, is a column of integers without
 * nulls. Each further field is read only for the rows that tie on those before it.
 */
export function extremeInTurn(
  expr: ColumnarExpr,
  whole: Frame,
  allStarts: Int32Array,
  sign: number,
): Vector | undefined {
  const [fields, count] = [expr.kind === 'column' ? [expr] : plainFields(expr), allStarts.length - 1];
  let [frame, starts] = [whole, allStarts];
  for (const [i, field] of fields.entries()) {
    const value = sortsAsWords(field.type) ? evaluate(field, frame) : undefined;
    const own = value && 'column' in value ? wordsIn(value) : undefined;
    if (!value || !own || own.rows.includes(-1))
      return i > 0 ? extreme(expr, frame, runIds(starts), count, sign) : undefined;
    const { words, wide, rows } = own;
    const best = bestInEach(words, wide, rows, starts, sign);
    if (field === expr) return pick(value, best);
    if (i === fields.length - 1) return evaluate(expr, narrow(frame, best));
    const [ties, tieStarts] = [ints(frame.length), ints(starts.length)];
    listTies(words, wide, rows, starts, best, ties, tieStarts);
    [frame, starts] = [narrow(frame, ties.subarray(0, tieStarts[count])), tieStarts];
    if (frame.length === count) return evaluate(expr, frame);
  }
  return undefined;
}

/** Of a struct of plain columns, none of which can fail. */
function plainFields(expr: ColumnarExpr): readonly ColumnarExpr[] {
  const fields = expr.kind === 'call' && expr.name === 'struct' ? expr.args : [];
  return fields.every(({ kind }) => kind === 'column') ? fields : [];
}

/** The first position of each group's extreme. Inverting the bits of two words reverses their order. */
function bestInEach(
  words: Int32Array,
  wide: number,
  rows: Int32Array,
  starts: Int32Array,
  sign: number,
): Int32Array {
  const [best, flip] = [ints(starts.length - 1), sign >> 1];
  for (let group = 0; group < best.length; group++) {
    let found = -1;
    for (let i = starts[group], end = starts[group + 1], bestHigh = 0, bestLow = 0; i < end; i++) {
      const at = rows[i] << wide;
      const high = words[at + wide] ^ flip;
      const low = words[at] ^ SIGN_BIT ^ flip;
      if (found >= 0 && (high > bestHigh || (high === bestHigh && low >= bestLow))) continue;
      found = i;
      bestHigh = high;
      bestLow = low;
    }
    best[group] = found;
  }
  return best;
}

/** Lists the positions that equal their group's best, and where each group's start and the last end. */
function listTies(
  words: Int32Array,
  wide: number,
  rows: Int32Array,
  starts: Int32Array,
  best: Int32Array,
  ties: Int32Array,
  tieStarts: Int32Array,
): void {
  tieStarts[0] = 0;
  for (let group = 0, size = 0; group < best.length; group++) {
    const low = words[rows[best[group]] << wide];
    const high = words[(rows[best[group]] << wide) + wide];
    for (let i = best[group], end = starts[group + 1]; i < end; i++) {
      const at = rows[i] << wide;
      ties[size] = i;
      size += +(words[at] === low) & +(words[at + wide] === high);
    }
    tieStarts[group + 1] = size;
  }
}

function firstEqual(
  numbers: Float64Array,
  ids: Int32Array,
  best: Float64Array,
  rows: Int32Array,
): Int32Array {
  for (let i = ids.length - 1; i >= 0; i--) if (numbers[i] === best[ids[i]]) rows[ids[i]] = i;
  return rows;
}

/** A struct need be made only for the rows that its first field does not rule out. */
function contenders(
  expr: ColumnarExpr,
  frame: Frame,
  ids: Int32Array,
  count: number,
  sign: number,
): Int32Array | undefined {
  const lead = plainFields(expr).at(0);
  const numbers = lead && exactNumbers(evaluate(lead, frame));
  return numbers ? whereUnbeaten(numbers, ids, extremeNumbers(numbers, ids, count, sign), sign) : undefined;
}

/** Rows with a null stay candidates. */
export function whereUnbeaten(
  numbers: Float64Array,
  ids: Int32Array,
  best: Float64Array,
  sign: number,
): Int32Array {
  const found = ints(ids.length);
  return found.subarray(0, loops.listUnbeaten(ids.length, sign, numbers, ids, best, found));
}

export function extremeNumbers(
  numbers: Float64Array,
  ids: Int32Array,
  count: number,
  sign: number,
): Float64Array {
  const best = doubles(count).fill(NaN);
  loops.keepExtremes(ids.length, sign, numbers, ids, best);
  return best;
}

/** The first position of each group's extreme, or -1 if it has no value. */
export function extremeRows(value: Vector, ids: Int32Array, count: number, sign: number): Int32Array {
  const numbers = exactNumbers(value);
  if (numbers)
    return firstEqual(numbers, ids, extremeNumbers(numbers, ids, count, sign), ints(count).fill(-1));
  const compare = comparer(value, value);
  const present = wherePresent(value);
  const best = ints(count).fill(-1);
  for (let i = 0; i < present.length; i++) {
    const row = present[i];
    const id = ids[row];
    if (best[id] < 0 || sign * compare(row, best[id]) < 0) best[id] = row;
  }
  return best;
}
