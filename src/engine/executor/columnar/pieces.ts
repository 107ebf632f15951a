// A task's rows come in pieces, such as its files. Each goes through the operators by itself, as far as they allow, so
// that nothing is copied on the way, and what is known of a stored column stays of use.
import { total } from '../../core/total';
import { columnOf, concatFrames } from './materialise';
import { settled, type Selection } from './selection';
import { detached, vectorOf, type Frame } from './vector';
import { withinPiece } from './work-arrays';

/** Smaller pieces are put together, since each costs some time in every operator. */
export const LEAST_PIECE_ROWS = 8192;
const GATHERED_ROWS = 2 ** 17;
const SPARSE_ROWS = 4096;

export interface Piece {
  /** How many rows it started with. */
  readonly rows: number;
  /** Does the work. Grouping sets make several selections of one. */
  readonly run: () => readonly Selection[];
}

/** It throws if the task was cancelled. */
export type Pause = () => Promise<void>;

export function pieceOf(frame: Frame): Piece {
  return { rows: frame.length, run: () => [{ frame }] };
}

export function rowsIn(pieces: readonly Piece[]): number {
  return total(pieces.map(({ rows }) => rows));
}

export function mapped(
  pieces: readonly Piece[],
  change: (selection: Selection) => Selection | Selection[],
): Piece[] {
  return pieces.map(({ rows, run }) => ({ rows, run: () => run().flatMap(change) }));
}

/** The same rows in the same order, with neighbouring small pieces as one. */
export function gathered(pieces: readonly Piece[]): Piece[] {
  const groups: Piece[][] = [];
  let room = 0;
  for (const piece of pieces) {
    const isSmall = piece.rows < LEAST_PIECE_ROWS;
    if (isSmall && room > 0) groups[groups.length - 1].push(piece);
    else {
      groups.push([piece]);
      room = isSmall ? GATHERED_ROWS : 0;
    }
    room -= piece.rows;
  }
  return groups.map((group) =>
    group.length === 1
      ? group[0]
      : {
          rows: rowsIn(group),
          run: () => [{ frame: concatFrames(group.flatMap(({ run }) => run().map(settled))) }],
        },
  );
}

export async function framesOf(pieces: readonly Piece[], pause: Pause): Promise<Frame[]> {
  const frames: Frame[] = [];
  for (const { run } of pieces) {
    frames.push(...run().map(settled));
    await pause();
  }
  return frames;
}

export async function wholeOf(pieces: readonly Piece[], pause: Pause): Promise<Frame> {
  return concatFrames(await framesOf(pieces, pause));
}

/**
 * For an operator that can leave few rows of each piece, and then `merge` those. If it leaves most of a large piece's,
 * merging would do the work again, so it gets all the rows at once instead.
 */
export async function reduced(
  pieces: readonly Piece[],
  reduce: (frame: Frame) => Frame,
  merge: (frame: Frame) => Frame,
  pause: Pause,
): Promise<Frame> {
  if (pieces.length === 1) {
    const partials = (await framesOf(pieces, pause)).map(reduce);
    return partials.length === 1 ? partials[0] : merge(concatFrames(partials));
  }
  const partials: Frame[] = [];
  for (const { run } of pieces) {
    const [given, own] = withinPiece(() => {
      const frames = run().map(settled);
      return [rowsOf(frames), frames.map((frame) => detached(withoutLongColumns(reduce(frame))))];
    });
    if (partials.length === 0 && given >= LEAST_PIECE_ROWS && rowsOf(own) > 0.6 * given)
      return reduce(await wholeOf(pieces, pause));
    partials.push(...own);
    await pause();
  }
  return merge(concatFrames(partials));
}

/** Copies out the values of a very few rows, so that they do not keep their piece's columns in memory. */
function withoutLongColumns({ length, vectors }: Frame): Frame {
  return {
    length,
    vectors: vectors.map((vector) =>
      'column' in vector && SPARSE_ROWS * length < vector.column.length ? vectorOf(columnOf(vector)) : vector,
    ),
  };
}

function rowsOf(frames: readonly Frame[]): number {
  return total(frames.map(({ length }) => length));
}
