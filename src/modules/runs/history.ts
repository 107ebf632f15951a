// The record of all tasks is one document. Tabs share it, so every change reads and writes it in one transaction.
import type { CatalogReader, Engine, Json } from '../../engine';
import type { TaskInfo } from './api';
import { readDocument, toDocument } from './documents';

const KEY = 'tasks/history';

export interface TaskEntry extends Omit<TaskInfo, 'elsewhere'> {
  /** The tab that runs it. */
  readonly owner?: string;
}

export type NewTask = Pick<TaskEntry, 'name' | 'module' | 'param' | 'strategy' | 'queue' | 'scheduleId'>;

export interface History {
  /** The id of a deleted task is never given again. */
  readonly lastId: number;
  readonly entries: readonly TaskEntry[];
}

export async function readHistory(catalog: CatalogReader): Promise<History> {
  return (await readDocument<History>(catalog, KEY)) ?? { lastId: 0, entries: [] };
}

export function historyDocument(history: History): Record<string, Json> {
  return { [KEY]: toDocument(history) };
}

export function isActive({ status }: TaskEntry): boolean {
  return status === 'queued' || status === 'running';
}

export function activeEntry({ entries }: History, taskId: number): TaskEntry | undefined {
  return entries.find((entry) => entry.taskId === taskId && isActive(entry));
}

export function withQueued({ lastId, entries }: History, task: NewTask, owner: string): History {
  const entry: TaskEntry = { ...task, taskId: lastId + 1, status: 'queued', createTime: Date.now(), owner };
  return { lastId: entry.taskId, entries: [...entries, entry] };
}

/** A task that has ended stays as it is, so that of two ends the first counts. */
export function withProgress(history: History, taskId: number, change: Partial<TaskEntry>): History {
  const target = activeEntry(history, taskId);
  return {
    ...history,
    entries: history.entries.map((entry) => (entry === target ? { ...entry, ...change } : entry)),
  };
}

export async function changeHistory(engine: Engine, change: (history: History) => History): Promise<History> {
  let changed: History = { lastId: 0, entries: [] };
  await engine.catalog.updateDocuments(async (stored) => {
    changed = change(await readHistory(stored));
    return historyDocument(changed);
  });
  return changed;
}
