import type { ScheduleInfo, Shufflebook, TaskInfo } from '../../../host/api';
import { toProblem } from '../../common/problem';
import type { Workspace } from '../../state/workspace.svelte';

const REFRESH_MS = 700;

/** The analysis runs and schedules of all tabs, kept fresh while a page shows them. */
export class RunHistory {
  /** Newest first. Absent until they have been read. */
  runs = $state.raw<readonly TaskInfo[]>();
  schedules = $state.raw<readonly ScheduleInfo[]>([]);
  problem = $state<string>();
  now = $state(Date.now());
  private seen = '';

  constructor(readonly workspace: Workspace) {}

  /** Returns a function that stops it. */
  follow(): () => void {
    let following = true;
    const again = async (): Promise<void> => {
      if (!following) return;
      await this.workspace.guard(this.refresh());
      setTimeout(again, REFRESH_MS);
    };
    void again();
    return () => (following = false);
  }

  /** Makes a change. If that fails, `problem` says why. */
  async act<T>(change: (engine: Shufflebook) => Promise<T>): Promise<T | undefined> {
    this.problem = undefined;
    try {
      const value = await change(await this.workspace.engine);
      await this.refresh();
      return value;
    } catch (error) {
      this.problem = toProblem(error).message;
      return undefined;
    }
  }

  private async refresh(): Promise<void> {
    const engine = await this.workspace.engine;
    const [runs, schedules] = await Promise.all([engine.tasks(), engine.schedules()]);
    this.now = Date.now();
    const state = JSON.stringify([runs, schedules]);
    if (state === this.seen) return;
    this.seen = state;
    this.runs = runs.toReversed();
    this.schedules = schedules;
    await this.workspace.refreshTables();
  }
}
