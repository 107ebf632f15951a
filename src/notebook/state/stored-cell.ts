import * as v from 'valibot';
import type { EngineEvent, Json } from '../../engine';
import type { RunOptions, Shufflebook } from '../../host/api';
import type { RunningCell } from '../document/notebook-file';
import { RunnableCell, type CellOutput } from './runnable-cell.svelte';

export type Stored<Own> = Own & CellOutput & { readonly source: string };

const strings = v.array(v.string());

export const STORED_OUTPUT = {
  source: v.string(),
  context: v.optional(v.string()),
  events: v.custom<EngineEvent[]>(Array.isArray),
  inputVersions: v.record(v.string(), v.string()),
};

export const STORED_ROWS = v.object({
  columns: strings,
  types: strings,
  rows: v.array(v.custom<Json[]>(Array.isArray)),
  truncated: v.boolean(),
  warnings: strings,
});

/** A cell whose last output is kept across reloads. */
export abstract class StoredCell<C extends RunningCell, Own> extends RunnableCell<C, Stored<Own>> {
  protected abstract readonly schema: v.GenericSchema<unknown, Stored<Own>>;

  /** Edited code might change tables or never end, so only its author runs it. */
  get automatic(): boolean {
    return !this.edited;
  }

  protected compute(call: (engine: Shufflebook, options: RunOptions) => Promise<Own>): Promise<void> {
    const { source } = this;
    return this.attempt(call, (own, events, context) => ({
      ...own,
      source,
      context,
      events,
      inputVersions: this.versionsRead(own, source, events),
    }));
  }

  protected versionsRead(_own: Own, source: string, events: readonly EngineEvent[]): Record<string, string> {
    return this.inputVersions(source, events);
  }

  protected readOutput(): Promise<Stored<Own> | undefined> {
    return this.document('output', this.schema).reread();
  }

  protected writeOutput(output: Stored<Own> | undefined): Promise<void> {
    return this.document('output', this.schema).write(output);
  }

  protected matchesSource(output: Stored<Own>): boolean {
    return output.source.trim() === this.source.trim();
  }
}
