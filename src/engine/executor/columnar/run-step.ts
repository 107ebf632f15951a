import type { Batch } from '../../batch/batch';
import { aggregate, isMergeable } from './aggregate';
import { range } from '../../batch/counting';
import { total } from '../../core/total';
import { buildSide } from './build-side';
import { evaluate, project } from './evaluate';
import { elementsOf } from './lists';
import { concatFrames } from './materialise';
import { sort, top } from './ordering';
import { framesOf, gathered, LEAST_PIECE_ROWS, mapped, pieceOf, reduced, rowsIn, wholeOf } from './pieces';
import type { Pause, Piece } from './pieces';
import { sample } from './range-keys';
import { selectJoined, selectWhere, settled, sizeOf, type Selection } from './selection';
import { merging, type JoinStep, type Operator, type ColumnarStep } from '../../contract/steps';
import { kernel, type ColumnarExpr } from '../../functions/columnar/expression';
import { BOOLEAN } from '../../core/types';
import { constant, narrow, pickFrame, vectorOf, type Frame } from './vector';
import { window } from './window';

export interface StepHost {
  /** These columns of a relation, in one batch or more. */
  read(relation: string, columns: readonly number[]): Promise<readonly Batch[]>;
  countRows(counter: number, rows: number): void;
  /** Awaited between operators and between pieces. */
  readonly pause: Pause;
}

/** The step's rows, in one frame or more. Throws `Declined` if DuckDB has to do it. */
export async function runStep(step: ColumnarStep, host: StepHost): Promise<Frame[]> {
  return framesOf(await piecesOf(step, host), host.pause);
}

async function piecesOf(step: ColumnarStep, host: StepHost): Promise<Piece[]> {
  const [pieces, { counter }] = [await uncounted(step, host), step];
  await host.pause();
  if (counter === undefined) return pieces;
  return pieces.map(({ rows, run }) => {
    let counted = false;
    function count(selections: readonly Selection[]): readonly Selection[] {
      if (!counted && counter !== undefined) host.countRows(counter, total(selections.map(sizeOf)));
      counted = true;
      return selections;
    }
    return { rows, run: () => count(run()) };
  });
}

async function uncounted(step: ColumnarStep, host: StepHost): Promise<Piece[]> {
  switch (step.kind) {
    case 'read':
      return (await host.read(step.relation, step.columns)).map((batch) => {
        // A batch may unpack its columns only when its piece runs.
        const frame = (): Frame => ({ length: batch.length, vectors: batch.columns.map(vectorOf) });
        return step.rows
          ? pieceOf(slice(frame(), ...step.rows))
          : { rows: batch.length, run: () => [{ frame: frame() }] };
      });
    case 'empty':
      return [pieceOf({ length: 0, vectors: step.types.map((type) => constant(type, null, 0)) })];
    case 'union': {
      const pieces: Piece[] = [];
      for (const input of step.inputs) pieces.push(...(await piecesOf(input, host)));
      return gathered(pieces);
    }
    case 'join':
      return joined(step, host);
    case 'apply': {
      let pieces = await piecesOf(step.input, host);
      for (const operator of step.operators) pieces = await applied(operator, pieces, host.pause);
      return pieces;
    }
  }
}

/** An inner join builds on its smaller side. */
async function joined(step: JoinStep, host: StepHost): Promise<Piece[]> {
  const sides = { left: await sideOf(step.left, host), right: await sideOf(step.right, host) };
  const side = step.type === 'inner' && rowsIn(sides.left) < rowsIn(sides.right) ? 'left' : 'right';
  const probes = side === 'left' ? sides.right : sides.left;
  const build = buildSide(step, side, await wholeOf(sides[side], host.pause));
  return mapped(probes, (probe) => selectJoined(step, probe, build));
}

/** A side that is one piece runs at once, so that its size is known. */
async function sideOf(step: ColumnarStep, host: StepHost): Promise<Piece[]> {
  const pieces = await piecesOf(step, host);
  if (pieces.length > 1) return pieces;
  return pieces[0].run().map((selection) => ({ rows: sizeOf(selection), run: () => [selection] }));
}

async function applied(operator: Operator, pieces: Piece[], pause: Pause): Promise<Piece[]> {
  const onEach = (change: (frame: Frame) => Frame): Piece[] =>
    mapped(pieces, (selection) => ({ frame: change(settled(selection)) }));
  const onAll = async (change: (frame: Frame) => Frame): Promise<Piece[]> => [
    pieceOf(change(await wholeOf(pieces, pause))),
  ];
  const inTwoSteps = async (reduce: (frame: Frame) => Frame, merge = reduce): Promise<Piece[]> => [
    pieceOf(await reduced(pieces, reduce, merge, pause)),
  ];
  switch (operator.kind) {
    case 'filter':
      return mapped(pieces, (selection) => operator.conditions.reduce(selectWhere, selection));
    case 'project': {
      const { columns } = operator;
      if (columns.every(({ kind }) => kind === 'column'))
        return mapped(pieces, ({ frame, mask }) => ({ frame: project(columns, frame), mask }));
      return (columns.some(numbersRows) ? onAll : onEach)((frame) => project(columns, frame));
    }
    case 'expand':
      return mapped(pieces, (selection) => expand(settled(selection), operator.projections));
    case 'explode':
      return mapped(pieces, (selection) => ({ frame: explode(selection, operator.list) }));
    case 'aggregate': {
      const { keys, accumulators } = operator;
      const update = (frame: Frame): Frame => aggregate(frame, keys, accumulators);
      if (!accumulators.every(isMergeable)) return onAll(update);
      const columns = [...keys, ...accumulators].map(({ type }, index): ColumnarExpr => ({
        kind: 'column',
        type,
        index,
      }));
      const mergers = accumulators.map((accumulator, i) => merging(accumulator, columns[keys.length + i]));
      return inTwoSteps(update, (frame) => aggregate(frame, columns.slice(0, keys.length), mergers));
    }
    case 'top':
      return inTwoSteps((frame) => top(frame, operator));
    case 'slice': {
      const { start, end } = operator;
      if (start === 0 && end === Infinity) return pieces;
      const heads = await framesOf(
        onEach((frame) => slice(frame, 0, end)),
        pause,
      );
      return [pieceOf(slice(concatFrames(heads), start, end))];
    }
    case 'sort':
      return onAll((frame) => sort(frame, operator.orders));
    case 'sample':
      return onAll((frame) => sample(frame, operator.count, operator.seed));
    case 'window':
      return onAll((frame) => window(frame, operator));
  }
}

/** As round-robin partitioning does. */
function numbersRows(expr: ColumnarExpr): boolean {
  return expr.kind === 'call' && (expr.name === 'row_number' || expr.args.some(numbersRows));
}

export function slice(frame: Frame, start: number, end: number): Frame {
  return narrow(frame, range(Math.min(start, frame.length), Math.min(end, frame.length)));
}

function expand(frame: Frame, projections: readonly (readonly ColumnarExpr[])[]): Selection[] {
  const copies = projections.map((exprs) => project(exprs, frame));
  return (frame.length < LEAST_PIECE_ROWS ? [concatFrames(copies)] : copies).map((copy) => ({ frame: copy }));
}

/** Most rows of a log have no list, and a mask drops those before any is split. */
function explode(selection: Selection, list: ColumnarExpr): Frame {
  const source = list.kind === 'call' && list.name === 'split' ? list.args[0] : list;
  const frame = settled(
    source.kind === 'column' ? selectWhere(selection, kernel('isnotnull', BOOLEAN, source)) : selection,
  );
  const { values, owners } = elementsOf(evaluate(list, frame));
  return { length: owners.length, vectors: [...pickFrame(frame, owners).vectors, values] };
}
