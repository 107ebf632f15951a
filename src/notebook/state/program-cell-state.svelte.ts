import * as v from 'valibot';
import { runProgram } from '../../host/program/program-client';
import type { ProgramCell } from '../document/notebook-file';
import { variablesIn } from '../document/variables';
import { STORED_OUTPUT, StoredCell } from './stored-cell';

export class ProgramCellState extends StoredCell<ProgramCell, { readonly lines: string[] }> {
  readonly kind = 'js';
  /** Printed by the newest run, which may still be running, or have failed. */
  printed = $state<string[]>([]);
  protected readonly schema = v.object({ ...STORED_OUTPUT, lines: v.array(v.string()) });

  execute(): Promise<void> {
    const { source } = this;
    const variables = variablesIn(source, this.environment.variables);
    this.printed = [];
    const lines = this.printed;
    return this.compute(async (engine, options) => {
      await runProgram(engine, source, (line) => lines.push(line), { ...options, variables });
      return { lines: [...lines] };
    });
  }
}
