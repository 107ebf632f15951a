import * as v from 'valibot';
import type { SqlResult } from '../../host/api';
import { resultView, type PythonCell } from '../document/notebook-file';
import { variablesIn } from '../document/variables';
import { STORED_OUTPUT, STORED_ROWS } from './stored-cell';
import { FIRST_ROWS, TableCell } from './table-cell';

interface PythonOutput {
  readonly lines: string[];
  readonly result?: SqlResult;
}

export class PythonCellState extends TableCell<PythonCell, PythonOutput> {
  readonly kind = 'python';
  /** Whether its run is waiting for the interpreter. */
  starting = $state(false);
  #text = $state('');
  protected readonly schema = v.object({
    ...STORED_OUTPUT,
    lines: v.array(v.string()),
    result: v.optional(STORED_ROWS),
  });

  /** Printed by the newest run, which may still be running, or have failed. */
  get printed(): string[] {
    return this.#text ? [this.#text.replace(/\n+$/, '')] : [];
  }

  /** Python is downloaded only once somebody asks for it. */
  override get automatic(): boolean {
    return false;
  }

  get ranText(): string {
    return `SELECT * FROM ${resultView(this.cell)}`;
  }

  /** A reload loses the DataFrame. */
  override get repeatable(): boolean {
    return super.repeatable && this.environment.hasRunInSession;
  }

  execute(): Promise<void> {
    const { source, environment, ranText } = this;
    const inputs = variablesIn(source, environment.variables);
    const view = resultView(this.cell);
    this.#text = '';
    return this.compute(async (engine, options) => {
      const python = await environment.python();
      const print = (text: string): void => void (this.#text += text);
      const onStarting = (starting: boolean): void => void (this.starting = starting);
      const gaveFrame = await python.run(engine, {
        ...options,
        source,
        name: this.cell.id,
        view,
        inputs,
        print,
        onStarting,
      });
      if (!gaveFrame) return { lines: this.printed };
      const result = await engine.sql(ranText, { ...options, maxRows: FIRST_ROWS });
      await environment.publish(engine);
      return { lines: this.printed, result };
    });
  }
}
