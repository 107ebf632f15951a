// The side of a join that is held whole, and its hash table.
import type { JoinStep } from '../../contract/steps';
import { rowsByCode, type Coded } from './codes';
import { evaluateAll } from './evaluate';
import { codeKeys } from './keys';
import * as loops from './loops';
import type { Frame } from './vector';
import { forWholeTask, ints } from './work-arrays';

export interface BuildSide {
  readonly side: 'left' | 'right';
  readonly frame: Frame;
  readonly keys: Frame;
  /** It is made when a piece first needs it, and a merge needs none. */
  readonly table: () => JoinTable;
  /** The same side, for a join on its first key alone. */
  readonly byFirstKey: () => BuildSide;
}

export interface JoinTable extends Pick<Coded<[keys: Frame]>, 'find'> {
  /** By code, or -1 if no row has it. */
  readonly firstRows: Int32Array;
  /** All the rows of each code. Undefined if none has several. */
  readonly byCode: () => ReturnType<typeof rowsByCode> | undefined;
}

export function buildSide(step: JoinStep, side: BuildSide['side'], frame: Frame): BuildSide {
  const nullSafe = step.keys.map((key) => key.nullSafe);
  const vectors = evaluateAll(
    step.keys.map((key) => key[side]),
    frame,
  );
  function byKeys(count: number): BuildSide {
    const keys = { length: frame.length, vectors: vectors.slice(0, count) };
    let first: BuildSide | undefined;
    return {
      side,
      frame,
      keys,
      table: once(() => tableOf(keys, nullSafe)),
      byFirstKey: () => (first ??= byKeys(1)),
    };
  }
  return byKeys(vectors.length);
}

function once<T>(make: () => T): () => T {
  let made: T | undefined;
  return () => (made ??= forWholeTask(make));
}

function tableOf(keys: Frame, nullSafe: readonly boolean[]): JoinTable {
  const { codes, count, find } = codeKeys(keys, nullSafe);
  const firstRows = ints(count).fill(-1);
  const repeats = loops.listFirstRows(codes.length, codes, firstRows);
  return {
    find,
    firstRows,
    byCode: repeats ? once(() => rowsByCode(codes, count)) : (): undefined => undefined,
  };
}
