// CASE and `coalesce`.
import type { Column } from '../../batch/batch';
import { range } from '../../batch/counting';
import { columnFromValues } from '../../batch/values';
import type { DataType } from '../../core/types';
import type { ColumnarExpr } from '../../functions/columnar/expression';
import { where } from './conditions';
import { evaluate } from './evaluate';
import { wherePresent } from './logic';
import * as loops from './loops';
import { columnOf } from './materialise';
import { allBut, concatColumns, narrow, pick, pickInts, type Frame, type Vector } from './vector';
import { ints } from './work-arrays';

/** Each branch is evaluated only for the rows that reach it. */
export function choose({ name, type, args }: ColumnarExpr & { kind: 'call' }, whole: Frame): Vector {
  const [test, then, otherwise] = args;
  const elseIsNull =
    args.length === 2 || (args.length === 3 && otherwise.kind === 'literal' && otherwise.value === null);
  if (name === 'case' && elseIsNull && then.kind === 'column') {
    // The column's own rows serve, so nothing is copied.
    const rows = ints(whole.length);
    const others = allBut(where(test, whole), whole.length);
    rows.set(range(0, whole.length));
    loops.setAt(others.length, -1, others, rows);
    return pick(evaluate(then, whole), rows);
  }
  const choices = new Choices(type, whole.length);
  let [frame, open] = [whole, range(0, whole.length)];
  for (let i = 0; i < args.length && frame.length > 0; i++) {
    const isLast = i === args.length - 1;
    const value = name === 'coalesce' ? evaluate(args[i], frame) : undefined;
    const taken = value ? wherePresent(value) : isLast ? range(0, frame.length) : where(args[i++], frame);
    const branch = args[i];
    if (branch.kind === 'literal') choices.add(columnFromValues(type, [branch.value]), open, taken);
    else
      choices.add(columnOf(value ? pick(value, taken) : evaluate(branch, narrow(frame, taken))), open, taken);
    if (i === args.length - 1) break;
    const rest = allBut(taken, frame.length);
    [frame, open] = [narrow(frame, rest), pickInts(open, rest)];
  }
  return choices.vector();
}

/** Gathers the branches' values. A row that gets none is null. */
class Choices {
  readonly #columns: Column[] = [];
  readonly #rows: Int32Array;
  #size = 0;

  constructor(
    private readonly type: DataType,
    length: number,
  ) {
    this.#rows = ints(length).fill(-1);
  }

  /** `values` has a row for each of the `open` positions that is `taken`, or one for them all. */
  add(values: Column, open: Int32Array, taken: Int32Array): void {
    const [rows, first, step] = [this.#rows, this.#size, values.length === 1 ? 0 : 1];
    loops.numberAt(taken.length, first, step, pickInts(open, taken), rows);
    this.#columns.push(values);
    this.#size += values.length;
  }

  vector(): Vector {
    return { type: this.type, column: concatColumns(this.type, this.#columns), rows: this.#rows };
  }
}
