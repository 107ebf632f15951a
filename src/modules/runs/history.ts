// The record of all analysis runs is one document. Tabs share it, so every change reads and writes it in one transaction.
import type { CatalogReader, Engine, Json } from '../../engine';
import type { TaskInfo } from './api';
import { readDocument, toDocument } from './documents';

const KEY = 'tasks/history';

export interface RunEntry extends Omit<TaskInfo, 'elsewhere'> {
  /** The tab that runs it. */
  readonly owner?: string;
}

export type NewRun = Pick<RunEntry, 'name' | 'module' | 'param' | 'strategy' | 'queue' | 'scheduleId'>;

export interface History {
  /** The id of a deleted run is never given again. */
  readonly lastId: number;
  readonly entries: readonly RunEntry[];
}

export async function readHistory(catalog: CatalogReader): Promise<History> {
  return (await readDocument<History>(catalog, KEY)) ?? { lastId: 0, entries: [] };
}

export function historyDocument(history: History): Record<string, Json> {
  return { [KEY]: toDocument(history) };
}

export function isActive({ status }: RunEntry): boolean {
  return status === 'queued' || status === 'running';
}

export function activeEntry({ entries }: History, taskId: number): RunEntry | undefined {
  return entries.find((entry) => entry.taskId === taskId && isActive(entry));
}

export function withQueued({ lastId, entries }: History, run: NewRun, owner: string): History {
  const entry: RunEntry = { ...run, taskId: lastId + 1, status: 'queued', createTime: Date.now(), owner };
  return { lastId: entry.taskId, entries: [...entries, entry] };
}

/** A run that has ended stays as it is, so if it finishes and is cancelled at once, the first to commit wins. */
export function withProgress(history: History, taskId: number, change: Partial<RunEntry>): History {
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
