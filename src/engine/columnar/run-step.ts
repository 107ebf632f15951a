import type { Batch } from '../data/batch';
import { aggregate } from './aggregate';
import { range } from './work-arrays';
import { evaluate, evaluateAll, filtered } from './evaluate';
import { join } from './join';
import { elementsOf } from './lists';
import { concatFrames } from './materialise';
import { sort, top } from './ordering';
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
  const frame = await frameOf(step, host);
  if (step.counter !== undefined) host.countRows(step.counter, frame.length);
  await host.pause();
  return frame;
}

async function frameOf(step: Step, host: StepHost): Promise<Frame> {
  switch (step.kind) {
    case 'read': {
      const { length, columns } = await host.read(step.relation);
      const frame = { length, vectors: step.columns.map((index) => vectorOf(columns[index])) };
      return step.rows ? slice(frame, ...step.rows) : frame;
    }
    case 'empty':
      return { length: 0, vectors: step.types.map((type) => constant(type, null, 0)) };
    case 'union': {
      const frames: Frame[] = [];
      for (const input of step.inputs) frames.push(await runStep(input, host));
      return concatFrames(frames);
    }
    case 'join':
      return join(step, await runStep(step.left, host), await runStep(step.right, host));
    case 'apply':
      return step.operators.reduce(apply, await runStep(step.input, host));
  }
}

function apply(frame: Frame, operator: Operator): Frame {
  const project = (terms: readonly Term[]): Frame => ({ ...frame, vectors: evaluateAll(terms, frame) });
  switch (operator.kind) {
    case 'project':
      return project(operator.columns);
    case 'expand':
      return concatFrames(operator.projections.map(project));
    case 'filter':
      return filtered(operator.conditions, frame);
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
