import { toProblem } from '../common/problem';

/** The making or reading of one file, which can be stopped and can fail. */
export class FileJob {
  activity = $state<string>();
  problem = $state<string>();
  #stopper: AbortController | undefined;

  async run(activity: string, work: (signal: AbortSignal) => Promise<void>): Promise<void> {
    this.activity = activity;
    this.problem = undefined;
    this.#stopper = new AbortController();
    try {
      await work(this.#stopper.signal);
    } catch (error) {
      const { kind, message } = toProblem(error);
      if (kind !== 'cancelled') this.problem = message;
    } finally {
      this.activity = undefined;
    }
  }

  stop(): void {
    this.#stopper?.abort();
  }
}
