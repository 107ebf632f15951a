// The side of a join that is held whole, and its hash table.
import type { Column } from '../../batch/batch';
import type { JoinStep } from '../../contract/steps';
import { rowsByCode, type Coded } from './codes';
import { evaluateAll } from './evaluate';
import { codeKeys } from './keys';
import { columnOf } from './materialise';
import { vectorOf, type Frame, type Picked } from './vector';
import { ints, withLastingArrays } from './work-arrays';

export interface BuildSide {
  readonly side: 'left' | 'right';
  readonly frame: Frame;
  readonly keys: Frame;
  readonly nullSafe: readonly boolean[];
  /** The keys as whole columns, if several pieces or tasks probe them. Their table lasts as long as they do. */
  readonly lasting?: readonly Column[];
}

export interface JoinTable extends Pick<Coded<[keys: Frame]>, 'find'> {
  /** By code, or -1 if no row has it. */
  readonly firstRows: Int32Array;
  /** All the rows of each code. Undefined if none has several. */
  readonly byCode: () => ReturnType<typeof rowsByCode> | undefined;
}

/** By the first of their columns. */
const tables = new WeakMap<Column, (Pick<BuildSide, 'lasting' | 'nullSafe'> & { table: JoinTable })[]>();

export function buildSide(step: JoinStep, side: BuildSide['side'], frame: Frame, reused = false): BuildSide {
  const nullSafe = step.keys.map((key) => key.nullSafe);
  const vectors = evaluateAll(
    step.keys.map((key) => key[side]),
    frame,
  );
  const { length } = frame;
  if (!reused || vectors.length === 0) return { side, frame, nullSafe, keys: { length, vectors } };
  const whole = vectors.map((key): Picked => ('column' in key && !key.rows ? key : vectorOf(columnOf(key))));
  return {
    side,
    frame,
    nullSafe,
    keys: { length, vectors: whole },
    lasting: whole.map(({ column }) => column),
  };
}

/** The same side, for a join on its first key alone. */
export function byFirstKey(build: BuildSide): BuildSide {
  const { keys, nullSafe, lasting } = build;
  const first = { ...keys, vectors: keys.vectors.slice(0, 1) };
  return { ...build, keys: first, nullSafe: nullSafe.slice(0, 1), lasting: lasting?.slice(0, 1) };
}

export function tableOf({ keys, nullSafe, lasting }: BuildSide): JoinTable {
  if (!lasting) return newTable(keys, nullSafe, (work) => work());
  const known = tables.get(lasting[0]) ?? [];
  const found = known.find((other) => areSame(other.lasting, lasting) && areSame(other.nullSafe, nullSafe));
  if (found) return found.table;
  const table = withLastingArrays(() => newTable(keys, nullSafe, withLastingArrays));
  tables.set(lasting[0], [...known, { lasting, nullSafe, table }]);
  return table;
}

function areSame<T>(a: readonly T[] | undefined, b: readonly T[]): boolean {
  return a?.length === b.length && a.every((one, i) => one === b[i]);
}

function newTable(keys: Frame, nullSafe: readonly boolean[], later: <T>(work: () => T) => T): JoinTable {
  const { codes, count, find } = codeKeys(keys, nullSafe);
  const firstRows = ints(count).fill(-1);
  const repeats = listFirstRows(codes, firstRows);
  let all: ReturnType<typeof rowsByCode> | undefined;
  return {
    find,
    firstRows,
    byCode: () => (repeats ? (all ??= later(() => rowsByCode(codes, count))) : undefined),
  };
}

/** Tells whether a code has several. */
function listFirstRows(codes: Int32Array, firstRows: Int32Array): boolean {
  let allNew = -1;
  for (let i = codes.length - 1; i >= 0; i--) {
    allNew &= firstRows[codes[i]];
    firstRows[codes[i]] = i;
  }
  return allNew >= 0;
}
