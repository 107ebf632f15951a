// What passes between the page and the worker that runs one JavaScript cell.
import type { RddRequest } from '../../engine';
import type { Figure } from '../../compare/api';
import type { Outcome } from '../facade/outcome';

export interface ProgramStart {
  readonly source: string;
  /** Values that the code sees by name. */
  readonly variables?: object;
  /** A compare cell's variant can start its clock, and ends with its result. */
  readonly variant?: true;
  /** A `ProgramHost` answers on it. */
  readonly port: MessagePort;
}

/** All that a cell's code can ask for. */
export interface ProgramHost {
  rdd(request: RddRequest): Promise<Outcome>;
  sql(text: string): Promise<Outcome>;
  startClock?(): Promise<Outcome>;
  figure?(name: string, value: Figure): void;
  print(line: string): void;
  end(outcome: Outcome): void;
}
