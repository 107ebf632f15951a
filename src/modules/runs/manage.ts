import { ShufflebookError, type Engine, reason } from '../../engine';
import type { TaskInfo } from './api';
import {
  changeHistory,
  historyDocument,
  isActive,
  readHistory,
  withProgress,
  type History,
  type RunEntry,
} from './history';
import { withoutRun } from './result-tables';
import { resultKey } from './stored-results';
import { refreshTaskTable } from './task-table';

export async function listRuns(engine: Engine): Promise<TaskInfo[]> {
  const { entries } = await noteInterruptions(engine);
  return entries.map(({ owner, ...run }) => ({
    ...run,
    elsewhere: isActive(run) && owner !== engine.catalog.owner,
  }));
}

/** A closing tab cannot write, so the next tab to find it gone marks its runs as interrupted. */
export async function noteInterruptions(engine: Engine): Promise<History> {
  const history = await readHistory(engine.catalog);
  const owners = history.entries.filter(isActive).flatMap(({ owner }) => owner ?? []);
  const gone = owners.length > 0 ? await engine.catalog.departed(owners) : [];
  if (gone.length === 0) return history;
  const noted = await changeHistory(engine, (current) => ({
    ...current,
    entries: current.entries.map((entry) =>
      isActive(entry) && gone.some((owner) => owner === entry.owner)
        ? { ...entry, status: 'interrupted' }
        : entry,
    ),
  }));
  void refreshTaskTable(engine);
  return noted;
}

export async function cancelTask(engine: Engine, taskId: number): Promise<void> {
  await changeHistory(engine, (history) => {
    entryOf(history, taskId);
    return withProgress(history, taskId, { status: 'cancelled', finishTime: Date.now() });
  });
}

export async function deleteTask(engine: Engine, taskId: number): Promise<void> {
  await engine.catalog.update(async (stored, tables) => {
    const history = await readHistory(stored);
    const entry = entryOf(history, taskId);
    return {
      ...withoutRun(tables, taskId),
      documents: {
        ...historyDocument({ ...history, entries: history.entries.filter((other) => other !== entry) }),
        [resultKey(taskId)]: undefined,
      },
    };
  });
  await refreshTaskTable(engine);
}

function entryOf({ entries }: History, taskId: number): RunEntry {
  const entry = entries.find((entry) => entry.taskId === taskId);
  if (!entry)
    throw new ShufflebookError(
      'parameter',
      reason('TASK_NOT_FOUND', 'There is no task {taskId}.', { taskId }),
    );
  return entry;
}
