import type { TaskResult } from '../../host/api';
import type { AnalysisView } from './analysis-view';
import { sameParam, type Param } from './parameters';
import type { Workspace } from './workspace.svelte';

/** Runs an analysis with what the user left open filled in. If the result calls for another guess, it redoes the run. */
export async function runCompleted(
  view: AnalysisView,
  workspace: Workspace,
  param: Param,
  run: (param: Param) => Promise<TaskResult>,
): Promise<{ result: TaskResult; redone: boolean }> {
  const guessed = (await view.guess?.(param, workspace)) ?? param;
  const first = await run(guessed);
  const completed = view.complete?.(param, first) ?? param;
  if (sameParam(completed, guessed)) return { result: first, redone: false };
  await (await workspace.engine).deleteTask(first.taskId);
  return { result: await run(completed), redone: true };
}
