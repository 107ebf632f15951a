import type { Batch } from '../../batch/batch';
import { aggregate } from './aggregate';
import { range } from '../../batch/counting';
import { evaluate, project } from './evaluate';
import { elementsOf } from './lists';
import { concatFrames } from './materialise';
import { sort, top } from './ordering';
import { selectJoined, selectWhere, settled, sizeOf, type Selection } from './selection';
import type { JoinStep, Operator, ColumnarStep } from '../../contract/steps';
import type { ColumnarExpr } from '../../functions/columnar/expression';
import { constant, narrow, pickFrame, vectorOf, type Frame } from './vector';
import { window } from './window';

export interface StepHost {
  read(relation: string): Promise<Batch>;
  countRows(counter: number, rows: number): void;
  /** Awaited between operators. It throws if the task was cancelled. */
  pause(): Promise<void>;
}

/** A join goes piece by piece only if the pieces have, on average, this many rows for each row of the build side. */
const ROWS_PER_BUILT_ROW = 4;

/** Throws `Declined` if DuckDB has to do it. */
export async function runStep(step: ColumnarStep, host: StepHost): Promise<Frame> {
  return concatPieces(await select(step, host));
}

/** A union's inputs stay separate pieces through filters and semi joins, so that only the rows that pass are copied. */
async function select(step: ColumnarStep, host: StepHost): Promise<Selection[]> {
  const pieces = await piecesOf(step, host);
  if (step.counter !== undefined) host.countRows(step.counter, rowsIn(pieces));
  await host.pause();
  return pieces;
}

async function piecesOf(step: ColumnarStep, host: StepHost): Promise<Selection[]> {
  switch (step.kind) {
    case 'read': {
      const { length, columns } = await host.read(step.relation);
      const frame = { length, vectors: step.columns.map((index) => vectorOf(columns[index])) };
      return [{ frame: step.rows ? slice(frame, ...step.rows) : frame }];
    }
    case 'empty':
      return [{ frame: { length: 0, vectors: step.types.map((type) => constant(type, null, 0)) } }];
    case 'union': {
      const pieces: Selection[] = [];
      for (const input of step.inputs) pieces.push(...(await select(input, host)));
      return pieces;
    }
    case 'join':
      return joinPieces(step, await select(step.left, host), await runStep(step.right, host));
    case 'apply':
      return step.operators.reduce(applyToPieces, await select(step.input, host));
  }
}

function concatPieces(pieces: readonly Selection[]): Frame {
  return concatFrames(pieces.map(settled));
}

function rowsIn(pieces: readonly Selection[]): number {
  return pieces.reduce((rows, piece) => rows + sizeOf(piece), 0);
}

function joinPieces(step: JoinStep, pieces: readonly Selection[], right: Frame): Selection[] {
  const joinsEachPiece =
    pieces.length === 1 ||
    (step.type === 'semi' && ROWS_PER_BUILT_ROW * right.length * pieces.length <= rowsIn(pieces));
  return (joinsEachPiece ? pieces : [{ frame: concatPieces(pieces) }]).map((left) =>
    selectJoined(step, left, right),
  );
}

function applyToPieces(pieces: readonly Selection[], operator: Operator): Selection[] {
  if (operator.kind === 'filter')
    return pieces.map((piece) => operator.conditions.reduce(selectWhere, piece));
  const picksColumns = operator.kind === 'project' && operator.columns.every(({ kind }) => kind === 'column');
  return picksColumns
    ? pieces.map((piece) => ({ ...piece, frame: apply(piece.frame, operator) }))
    : [{ frame: apply(concatPieces(pieces), operator) }];
}

function apply(frame: Frame, operator: Exclude<Operator, { kind: 'filter' }>): Frame {
  switch (operator.kind) {
    case 'project':
      return project(operator.columns, frame);
    case 'expand':
      return concatFrames(operator.projections.map((exprs) => project(exprs, frame)));
    case 'aggregate':
      return aggregate(frame, operator.keys, operator.accumulators);
    case 'explode':
      return explode(frame, operator.list);
    case 'sort':
      return sort(frame, operator.orders);
    case 'slice':
      return slice(frame, operator.start, operator.end);
    case 'window':
      return window(frame, operator);
    case 'top':
      return top(frame, operator);
  }
}

export function slice(frame: Frame, start: number, end: number): Frame {
  return narrow(frame, range(Math.min(start, frame.length), Math.min(end, frame.length)));
}

function explode(frame: Frame, list: ColumnarExpr): Frame {
  const { values, owners } = elementsOf(evaluate(list, frame));
  return { length: owners.length, vectors: [...pickFrame(frame, owners).vectors, values] };
}
