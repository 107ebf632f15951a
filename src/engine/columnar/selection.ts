// Filters and semi joins on whole columns only clear bits. The rows that pass them all are listed once, afterwards.
import type { Column } from '../data/batch';
import { valueTest, where } from './evaluate';
import { join, whereMatched } from './join';
import { countRows, intersect, maskOfValidity, maskWhere, positionsOf, type Mask } from './masks';
import type { JoinStep, Term } from './steps';
import { lengthOf, narrow, type Frame } from './vector';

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

export function selectWhere(selection: Selection, condition: Term): Selection {
  const byMask = masked(selection, condition);
  if (byMask) return byMask;
  const frame = settled(selection);
  return { frame: narrow(frame, where(condition, frame)) };
}

export function selectJoined(step: JoinStep, left: Selection, right: Frame): Selection {
  const { type, keys, conditions } = step;
  const isLookup = type === 'semi' && keys.length === 1 && conditions.length === 0;
  const column = isLookup ? wholeColumn(keys[0].left, left.frame) : undefined;
  const mask =
    column &&
    maskWhere(column, (key) => whereMatched(step, { length: lengthOf(key), vectors: [key] }, right));
  return mask ? narrowed(left, mask) : { frame: join(step, settled(left), right) };
}

function masked(selection: Selection, condition: Term): Selection | undefined {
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

function wholeColumn(term: Term, { vectors }: Frame): Column | undefined {
  const vector = term.kind === 'column' ? vectors[term.index] : undefined;
  return vector && 'column' in vector && !vector.rows ? vector.column : undefined;
}

function narrowed({ frame, mask }: Selection, wanted: Mask): Selection {
  return { frame, mask: mask ? intersect(wanted, mask) : wanted };
}
