import { tick } from 'svelte';
import { nextMacrotask } from '../widgets/next-macrotask';
import type { Runnable } from './cell-state';

/** Lets the page draw an output before the next cell takes every core. Charts queue their macrotasks during the first wait. */
async function drawn(): Promise<void> {
  await tick();
  await nextMacrotask();
  await nextMacrotask();
}

/** Runs cells from the top down and one after another, so that each timeline shows its cell alone on the cluster. */
export class RunQueue {
  waiting = $state.raw<readonly Runnable[]>([]);
  busy = $state(false);
  private draining: Promise<void> = Promise.resolve();
  private stopsAtError = false;
  /** Set by `clear`: what waits now came later than the running cell, and does not depend on how that ends. */
  private cleared = false;

  /** `cells` gives those that may run now, in order. */
  constructor(private readonly cells: () => readonly Runnable[]) {}

  add(cells: readonly Runnable[], { stopAtError = false } = {}): Promise<void> {
    this.waiting = [...this.waiting, ...cells];
    this.stopsAtError ||= stopAtError;
    if (!this.busy && this.waiting.length > 0) this.draining = this.drain();
    return this.draining;
  }

  remove(cell: Runnable): void {
    this.waiting = this.waiting.filter((other) => other !== cell);
  }

  clear(): void {
    this.waiting = [];
    this.stopsAtError = false;
    this.cleared = true;
  }

  private async drain(): Promise<void> {
    this.busy = true;
    try {
      for (let cell = this.next(); cell; cell = this.next()) {
        this.remove(cell);
        this.cleared = false;
        await cell.execute();
        if (this.endsAt(cell)) break;
        if (this.waiting.length > 0) await drawn();
      }
    } finally {
      this.clear();
      this.busy = false;
    }
  }

  private endsAt(ran: Runnable): boolean {
    if (this.cleared) return false;
    // A cell that was queued again while it ran is judged by that later run.
    const failed = ran.problem !== undefined && !ran.cell.fails && !this.waiting.includes(ran);
    return ran.failure?.kind === 'stopped' || (this.stopsAtError && failed);
  }

  private next(): Runnable | undefined {
    return this.cells().find((cell) => this.waiting.includes(cell));
  }
}
