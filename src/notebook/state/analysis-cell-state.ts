import * as v from 'valibot';
import type { SparkTaskRequest, TaskResult } from '../../host/api';
import { DEFAULT_STRATEGY, type AnalysisCell } from '../document/notebook-file';
import type { AnalysisView } from './analysis-view';
import { sameParam, type Param } from './parameters';
import { RunLog } from './run-log';
import type { RunSubject } from './run-subject';
import { RunnableCell } from './runnable-cell.svelte';
import { runCompleted } from './run-completed';

export class AnalysisCellState extends RunnableCell<AnalysisCell, TaskResult> {
  readonly kind = 'task';

  get view(): AnalysisView {
    return this.workspace.analyses[this.cell.module];
  }

  get automatic(): boolean {
    const { cell } = this.view;
    return cell.kind === 'form' || this.workspace.has(cell.input);
  }

  get strategy(): string {
    return this.cell.strategy ?? DEFAULT_STRATEGY;
  }

  set strategy(strategy: string) {
    this.cell = { ...this.cell, strategy };
  }

  get param(): Param {
    return JSON.parse(this.source) as Param;
  }

  set param(param: Param) {
    this.edit(JSON.stringify(param, undefined, 2));
  }

  /** What gave the output, for the advisor's comparisons. */
  get subject(): RunSubject | undefined {
    if (!this.output || this.failure) return undefined;
    const { module, strategy, param } = this.output;
    return { kind: 'module', module, strategy, param };
  }

  async execute(): Promise<void> {
    const { param, strategy } = this;
    let redone: TaskResult | undefined;
    await this.attempt(
      async (engine, options) => {
        const run = (given: Param): Promise<TaskResult> =>
          engine.run(this.cell.module, given, { ...options, strategy, detail: false });
        const done = await runCompleted(this.view, this.workspace, param, run);
        if (done.redone) redone = done.result;
        return done.result;
      },
      (result) => result,
    );
    // The deleted run's stages are no part of the one on show, and the advisor would take them for repeated work.
    if (redone && redone === this.output && !this.run.running)
      this.run.records = new RunLog().add(redone.events).records();
  }

  /** The analysis run that Run would start. */
  get request(): SparkTaskRequest {
    const param = this.completed(this.param, this.output);
    return { module: this.cell.module, param, strategy: this.strategy };
  }

  async moduleSql(): Promise<string> {
    const { module, param, strategy } = this.request;
    return this.environment.session(await this.workspace.engine).moduleSql(module, param, strategy);
  }

  /** The analysis run that it shows may have been deleted from the history, in this tab or another. */
  async dropIfDeleted(): Promise<void> {
    const { output } = this;
    if (!output) return;
    const runs = await this.workspace.guard((await this.workspace.engine).tasks());
    const deleted = runs?.every(({ taskId }) => taskId !== output.taskId);
    if (deleted && this.output === output && !this.run.running) this.clear();
  }

  /** It stores the id of the run that it shows, since the same analysis may run again elsewhere. */
  protected writeOutput(output: TaskResult | undefined): Promise<void> {
    return this.document('task', v.string()).write(output && String(output.taskId));
  }

  protected async readOutput(): Promise<TaskResult | undefined> {
    const engine = await this.workspace.engine;
    const shown = await this.document('task', v.string()).reread();
    return shown
      ? engine.taskResult(Number(shown), { detail: false })
      : engine.lastResult(this.cell.module, { detail: false });
  }

  protected matchesSource(output: TaskResult): boolean {
    return output.strategy === this.strategy && sameParam(output.param, this.completed(this.param, output));
  }

  private completed(param: Param, result: TaskResult | undefined): Param {
    return (result && this.view.complete?.(param, result)) ?? param;
  }
}
