// The Python of one notebook. Its cells share one interpreter and one context.
import type { RddLink } from '../../engine';
import type { RunOptions, Shufflebook } from '../api';
import { openRddLink } from '../facade/rdd-contexts';
import { PythonProgram, type PythonHost } from './python-program';

const MOST_PRINTED = 200_000;

export interface PythonCellRun extends RunOptions {
  readonly source: string;
  /** The cell's id, for tracebacks. */
  readonly name: string;
  /** The temporary view for a DataFrame that ends the cell. */
  readonly view: string;
  readonly inputs: object;
  print(text: string): void;
  onStarting?(starting: boolean): void;
}

export class PythonCells {
  readonly #program: PythonProgram;
  #context?: { readonly link: Promise<RddLink>; readonly restarts: number };
  #last: Promise<unknown> = Promise.resolve();

  constructor(host: PythonHost) {
    this.#program = new PythonProgram(host);
  }

  /** Changes whenever the variables have been lost. */
  get restarts(): number {
    return this.#program.restarts;
  }

  /** Whether the cell ended with a DataFrame. */
  run(
    session: Shufflebook,
    { source, name, view, inputs, group, ...services }: PythonCellRun,
  ): Promise<boolean> {
    const running = this.#last.then(async () => {
      if (this.#context?.restarts !== this.restarts) this.#endContext();
      const link = await (this.#context ??= { link: openRddLink(session, {}), restarts: this.restarts }).link;
      await link({ kind: 'group', group });
      const ending = await this.#program.run(
        { source, name, view, inputs },
        { ...services, link, printLimit: MOST_PRINTED },
      );
      return ending.view !== undefined;
    });
    this.#last = running.catch(() => undefined);
    return running;
  }

  close(): void {
    this.#program.close();
    this.#endContext();
  }

  #endContext(): void {
    this.#context?.link.then((link) => link({ kind: 'stop' })).catch(() => undefined);
    this.#context = undefined;
  }
}
