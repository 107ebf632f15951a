// Filters and semi joins on whole columns only clear bits. The rows that pass them all are listed once, afterwards.
import type { Column } from '../../batch/batch';
import type { BuildSide } from './build-side';
import { where } from './conditions';
import { valueTest } from './value-tests';
import { isOutside } from './zone-maps';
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

export function selectJoined(step: JoinStep, probe: Selection, build: BuildSide): Selection {
  const { type, keys, conditions } = step;
  if (type === 'semi' && keys.length === 1 && conditions.length === 0) return selectFound(step, probe, build);
  const dropsUnmatched = type === 'semi' || type === 'inner';
  const sifts = dropsUnmatched && keys.length > 1 && FEW_KEYS * build.frame.length < probe.frame.length;
  const rest = sifts
    ? selectFound(
        { ...step, type: 'semi', keys: keys.slice(0, 1), conditions: [] },
        probe,
        build.byFirstKey(),
      )
    : probe;
  return { frame: join(step, settled(rest), build) };
}

/** For a semi join on one key. */
function selectFound(step: JoinStep, probe: Selection, build: BuildSide): Selection {
  if (build.frame.length === 0) return { frame: narrow(probe.frame, range(0, 0)) };
  const [{ left, right }] = step.keys;
  const column = wholeColumn(build.side === 'right' ? left : right, probe.frame);
  const mask =
    column && maskWhere(column, (key) => whereMatched({ length: lengthOf(key), vectors: [key] }, build));
  return mask ? narrowed(probe, mask) : { frame: join(step, settled(probe), build) };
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
  if (column && condition.kind === 'between' && isOutside(column, condition.low, condition.high))
    return { frame: narrow(selection.frame, range(0, 0)) };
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
