import type { ActionRun } from './action-run';
import type { RddReply } from './lineage';
import { PYTHON_NOTES, type AccumulatorRule, type AccumulatorUpdates } from '../../contract/rdd/program';

interface Total {
  readonly rule: AccumulatorRule;
  value: number | string;
  readonly pending: (number | string)[];
}

/** The driver's totals. The scheduler decides which attempts count. */
export class Accumulators {
  readonly #totals = new Map<number, Total>();
  readonly #pythonNotes: string[] = [];
  #settling: Promise<unknown> = Promise.resolve();

  define(id: number, rule: AccumulatorRule): void {
    if (!this.#totals.has(id))
      this.#totals.set(id, { rule, value: rule.kind === 'sum' ? 0 : rule.zero, pending: [] });
  }

  forget(id: number): void {
    this.#totals.delete(id);
  }

  hear(updates: AccumulatorUpdates): void {
    for (const [id, update] of updates)
      (id === PYTHON_NOTES ? this.#pythonNotes : this.#totals.get(id)?.pending)?.push(update as string);
  }

  /** Python merges its own. */
  takePythonNotes(): string[] {
    return this.#pythonNotes.splice(0);
  }

  /** Merges what has been heard, for one action at a time, and gives the totals that tasks have added to. */
  settle(run: ActionRun): Promise<RddReply['accumulators']> {
    const settled = this.#settling.then(() => this.#merge(run));
    this.#settling = settled.catch(() => undefined);
    return settled;
  }

  async #merge(run: ActionRun): Promise<RddReply['accumulators']> {
    const changed: [number, number | string][] = [];
    for (const [id, total] of this.#totals) {
      if (total.pending.length === 0) continue;
      const values = [total.value, ...total.pending.splice(0)];
      total.value =
        total.rule.kind === 'sum'
          ? (values as number[]).reduce((a, b) => a + b)
          : (await run.fold(values as string[], total.rule.merge))[0];
      changed.push([id, total.value]);
    }
    return changed;
  }
}
