// CASE and `coalesce`.
import { range } from '../../batch/counting';
import { columnFromValues } from '../../batch/values';
import type { DataType } from '../../core/types';
import type { ColumnarExpr } from '../../functions/columnar/expression';
import { where } from './conditions';
import { evaluate } from './evaluate';
import { wherePresent } from './logic';
import * as loops from './loops';
import { columnOf } from './materialise';
import {
  allBut,
  concatColumns,
  lengthOf,
  narrow,
  pick,
  pickInts,
  vectorOf,
  type Frame,
  type Vector,
} from './vector';
import { ints } from './work-arrays';

/** Each branch is evaluated only for the rows that reach it. */
export function choose({ name, type, args }: ColumnarExpr & { kind: 'call' }, whole: Frame): Vector {
  const choices = new Choices(type, whole.length);
  let [frame, open] = [whole, range(0, whole.length)];
  for (let i = 0; i < args.length && frame.length > 0; i++) {
    const isLast = i === args.length - 1;
    const value = name === 'coalesce' ? evaluate(args[i], frame) : undefined;
    const taken = value ? wherePresent(value) : isLast ? range(0, frame.length) : where(args[i++], frame);
    const branch = args[i];
    if (branch.kind !== 'literal')
      choices.add(value ? pick(value, taken) : evaluate(branch, narrow(frame, taken)), open, taken);
    else if (branch.value !== null)
      choices.add(vectorOf(columnFromValues(type, [branch.value])), open, taken);
    if (i === args.length - 1) break;
    const rest = allBut(taken, frame.length);
    [frame, open] = [narrow(frame, rest), pickInts(open, rest)];
  }
  return choices.vector();
}

/** Gathers the branches' values. A row that gets none is null. */
class Choices {
  readonly #branches: Vector[] = [];
  readonly #rows: Int32Array;
  #size = 0;

  constructor(
    private readonly type: DataType,
    length: number,
  ) {
    this.#rows = ints(length).fill(-1);
  }

  /** `values` has a row for each of the `open` positions that is `taken`, or one for them all. */
  add(values: Vector, open: Int32Array, taken: Int32Array): void {
    const length = lengthOf(values);
    loops.numberAt(taken.length, this.#size, length === 1 ? 0 : 1, pickInts(open, taken), this.#rows);
    this.#branches.push(values);
    this.#size += length;
  }

  /** A lone branch needs no copy. */
  vector(): Vector {
    const [type, branches, rows] = [this.type, this.#branches, this.#rows];
    if (branches.length === 1) return { ...pick(branches[0], rows), type };
    return { type, column: concatColumns(type, branches.map(columnOf)), rows };
  }
}
