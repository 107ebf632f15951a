import type { Batch } from '../data/batch';
import { aggregate } from './aggregate';
import { range } from './work-arrays';
import { evaluate, evaluateAll } from './evaluate';
import { elementsOf } from './lists';
import { concatFrames } from './materialise';
import { sort, top } from './ordering';
import { selectJoined, selectWhere, settled, sizeOf, type Selection } from './selection';
import type { Operator, Step, Term } from './steps';
import { constant, narrow, pickFrame, vectorOf, type Frame } from './vector';
import { window } from './window';

export interface StepHost {
  read(relation: string): Promise<Batch>;
  countRows(counter: number, rows: number): void;
  /** Awaited between operators. It ends the work by throwing. */
  pause(): Promise<void>;
}

/** Throws `Declined` if DuckDB has to do it. */
export async function runStep(step: Step, host: StepHost): Promise<Frame> {
  return settled(await select(step, host));
}

async function select(step: Step, host: StepHost): Promise<Selection> {
  const selection = await selectionOf(step, host);
  if (step.counter !== undefined) host.countRows(step.counter, sizeOf(selection));
  await host.pause();
  return selection;
}

async function selectionOf(step: Step, host: StepHost): Promise<Selection> {
  switch (step.kind) {
    case 'read': {
      const { length, columns } = await host.read(step.relation);
      const frame = { length, vectors: step.columns.map((index) => vectorOf(columns[index])) };
      return { frame: step.rows ? slice(frame, ...step.rows) : frame };
    }
    case 'empty':
      return { frame: { length: 0, vectors: step.types.map((type) => constant(type, null, 0)) } };
    case 'union': {
      const frames: Frame[] = [];
      for (const input of step.inputs) frames.push(await runStep(input, host));
      return { frame: concatFrames(frames) };
    }
    case 'join':
      return selectJoined(step, await select(step.left, host), await runStep(step.right, host));
    case 'apply':
      return step.operators.reduce(applyToSelection, await select(step.input, host));
  }
}

function applyToSelection(selection: Selection, operator: Operator): Selection {
  if (operator.kind === 'filter') return operator.conditions.reduce(selectWhere, selection);
  const picksColumns = operator.kind === 'project' && operator.columns.every(({ kind }) => kind === 'column');
  return picksColumns
    ? { ...selection, frame: apply(selection.frame, operator) }
    : { frame: apply(settled(selection), operator) };
}

function apply(frame: Frame, operator: Exclude<Operator, { kind: 'filter' }>): Frame {
  const project = (terms: readonly Term[]): Frame => ({ ...frame, vectors: evaluateAll(terms, frame) });
  switch (operator.kind) {
    case 'project':
      return project(operator.columns);
    case 'expand':
      return concatFrames(operator.projections.map(project));
    case 'aggregate':
      return aggregate(frame, operator.keys, operator.reducers);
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

function explode(frame: Frame, list: Term): Frame {
  const { values, owners } = elementsOf(evaluate(list, frame));
  return { length: owners.length, vectors: [...pickFrame(frame, owners).vectors, values] };
}
