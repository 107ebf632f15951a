// The rows that meet a condition, found without its value for each row where that can be done.
import { range } from '../../batch/counting';
import type { ColumnarExpr } from '../../functions/columnar/expression';
import { evaluate } from './evaluate';
import { whereBetween, whereCompared, whereNull, wherePresent } from './logic';
import * as loops from './loops';
import { valueTest, wherePassed } from './value-tests';
import { narrow, pickInts, whereFound, type Frame } from './vector';
import { ints } from './work-arrays';

/** The positions where a condition is true. */
export function where(condition: ColumnarExpr, frame: Frame): Int32Array {
  const test = valueTest(condition);
  if (test) return wherePassed(evaluate(test.value, frame), test);
  const { name, args } = condition.kind === 'call' ? condition : { name: undefined, args: [] };
  switch (name) {
    case 'isnotnull':
      return wherePresent(evaluate(args[0], frame));
    case 'isnull':
      return whereNull(evaluate(args[0], frame));
    case 'and':
      return filteredWithPositions(args, frame)[1];
    case 'or':
      return whereAny(args, frame);
    case 'not':
      return whereAnswer(args[0], frame, 0);
    default:
      return whereAnswer(condition, frame, 1);
  }
}

function whereAnswer(condition: ColumnarExpr, frame: Frame, answer: 0 | 1): Int32Array {
  if (condition.kind === 'call') {
    const { name, args } = condition;
    if (name === '=' || name === '<' || name === '<=' || name === '>' || name === '>=')
      return whereCompared(name, evaluate(args[0], frame), evaluate(args[1], frame), answer);
  }
  return whereBetween(evaluate(condition, frame), answer, answer);
}

function whereAny(conditions: readonly ColumnarExpr[], frame: Frame): Int32Array {
  const marks = ints(frame.length).fill(-1);
  for (const condition of conditions) {
    const met = where(condition, frame);
    loops.setAt(met.length, 0, met, marks);
  }
  return whereFound(marks);
}

/** The rows that meet every condition, with the positions that they had. Each sees only those that met the ones before. */
export function filteredWithPositions(
  conditions: readonly ColumnarExpr[],
  frame: Frame,
): [Frame, Int32Array] {
  let [kept, positions] = [frame, range(0, frame.length)];
  for (const condition of conditions) {
    const met = where(condition, kept);
    positions = kept === frame ? met : pickInts(positions, met);
    kept = narrow(kept, met);
  }
  return [kept, positions];
}
