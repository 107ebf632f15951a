// Filters and semi joins on whole columns only clear bits. The rows that pass them all are listed once, afterwards.
import type { Column } from '../../batch/batch';
import { valueTest, where } from './evaluate';
import { join, whereMatched } from './join';
import { countRows, intersect, maskOfValidity, maskWhere, positionsOf, type Mask } from './masks';
import type { JoinStep } from '../../contract/steps';
import type { ColumnarExpr } from '../../functions/columnar/expression';
import { lengthOf, narrow, type Frame } from './vector';
import { range } from '../../batch/counting';

/** A side with this many times fewer rows has so few keys that the first key alone rules out most of the other's. */
const FEW_KEYS = 64;

/** The rows of a frame that a mask wants, or all of them. */
export interface Selection {
  readonly frame: Frame;
  readonly mask?: Mask;
}

export function settled({ frame, mask }: Selection): Frame {
  return mask ? narrow(frame, positionsOf(mask)) : frame;
}

export function sizeOf({ frame, mask }: Selection): number {
  return mask ? countRows(mask) : frame.length;
}

export function selectWhere(selection: Selection, condition: ColumnarExpr): Selection {
  const byMask = masked(selection, condition);
  if (byMask) return byMask;
  const frame = settled(selection);
  return { frame: narrow(frame, where(condition, frame)) };
}

export function selectJoined(step: JoinStep, left: Selection, right: Frame): Selection {
  const { type, keys, conditions } = step;
  if (type === 'semi' && keys.length === 1 && conditions.length === 0) return selectFound(step, left, right);
  const dropsUnmatched = type === 'semi' || type === 'inner';
  const sifts = dropsUnmatched && keys.length > 1 && FEW_KEYS * right.length < left.frame.length;
  const rest = sifts
    ? selectFound({ ...step, type: 'semi', keys: keys.slice(0, 1), conditions: [] }, left, right)
    : left;
  return { frame: join(step, settled(rest), right) };
}

/** For a semi join on one key. */
function selectFound(step: JoinStep, left: Selection, right: Frame): Selection {
  if (right.length === 0) return { frame: narrow(left.frame, range(0, 0)) };
  const column = wholeColumn(step.keys[0].left, left.frame);
  const mask =
    column &&
    maskWhere(column, (key) => whereMatched(step, { length: lengthOf(key), vectors: [key] }, right));
  return mask ? narrowed(left, mask) : { frame: join(step, settled(left), right) };
}

function masked(selection: Selection, condition: ColumnarExpr): Selection | undefined {
  if (condition.kind === 'call' && condition.name === 'isnotnull') {
    const column = wholeColumn(condition.args[0], selection.frame);
    return column?.validity
      ? narrowed(selection, maskOfValidity(column.validity, column.length))
      : column && selection;
  }
  const test = valueTest(condition);
  const column = test && wholeColumn(test.value, selection.frame);
  const mask = column && maskWhere(column, test.where);
  return mask && narrowed(selection, mask);
}

function wholeColumn(expr: ColumnarExpr, { vectors }: Frame): Column | undefined {
  const vector = expr.kind === 'column' ? vectors[expr.index] : undefined;
  return vector && 'column' in vector && !vector.rows ? vector.column : undefined;
}

function narrowed({ frame, mask }: Selection, wanted: Mask): Selection {
  return { frame, mask: mask ? intersect(wanted, mask) : wanted };
}
