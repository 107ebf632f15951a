import type { EventLogProgress, InputFile } from '../../host/api';
import { eventLogLink } from '../common/route';
import { Run } from './run.svelte';
import type { Workspace } from './workspace.svelte';

const POLL_MS = 200;

/** Reads Spark's event logs into the workspace, and turns to them. It goes on while another page shows. */
export class EventLogOpener {
  readonly run: Run;
  progress = $state.raw<EventLogProgress>();
  problem = $state<string>();
  /** Counts the changes to the kept logs. */
  version = $state(0);

  constructor(private readonly workspace: Workspace) {
    this.run = new Run(workspace.engine);
  }

  /** Files that cannot be read are no logs. Their preview says what is wrong with them. */
  recognises(files: readonly InputFile[]): Promise<boolean> {
    return this.workspace.engine
      .then((engine) => engine.findEventLogs(files))
      .then(
        (names) => names.length > 0,
        () => false,
      );
  }

  preview(files: readonly InputFile[]): void {
    location.hash = eventLogLink();
    void this.open(files).then((ids) => {
      if (ids.length === 1 && location.hash === eventLogLink()) location.hash = eventLogLink(ids[0]);
    });
  }

  refuse(message: string): void {
    this.problem = message;
  }

  /** Gives the ids of the logs, or none if it failed or was stopped. */
  async open(files: readonly InputFile[]): Promise<string[]> {
    this.problem = this.progress = undefined;
    const outcome = await this.run.start(async (engine, options) => {
      const poll = async (): Promise<void> =>
        void (this.progress = await engine.eventLogProgress().catch(() => undefined));
      const timer = setInterval(poll, POLL_MS);
      return engine.importEventLogs(files, options).finally(() => clearInterval(timer));
    });
    if (outcome.kind === 'failed') this.refuse(outcome.problem.message);
    this.changed();
    return outcome.kind === 'done' ? outcome.value.map(({ id }) => id) : [];
  }

  async delete(id: string): Promise<void> {
    await this.workspace.guard((await this.workspace.engine).deleteEventLog(id));
    this.changed();
  }

  private changed(): void {
    this.version++;
    void this.workspace.refreshTables();
  }
}
