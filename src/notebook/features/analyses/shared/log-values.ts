// What is in the stored log, for forms to offer. Each query runs once for a version of its table, and only when asked for.
import type { Json } from '../../../../engine';
import type { TableSummary } from '../../../../host/api';
import { DERIVED_EVENT } from '../../../../modules/filters/derived-event';
import { valueText } from '../../../common/format';
import { ACTIONS } from '../../../state/input-tables';
import type { Workspace } from '../../../state/workspace.svelte';
import { columnSql, type LogColumn } from './log-column';

const MOST_VALUES = 200;

export interface ValueCount {
  readonly value: string;
  /** The rows that have it. */
  readonly count: number;
}

const caches = new WeakMap<
  Workspace,
  Map<string, { version: string; answers: Map<string, Promise<Json[][]>> }>
>();

export function tableNamed(workspace: Workspace, name: string = ACTIONS): TableSummary | undefined {
  return workspace.tables.find((table) => table.name === name);
}

/** The rows of a query on one table. Pages work without them, so a failure gives none, and is tried again next time. */
export function cachedRows(workspace: Workspace, table: string, query: string): Promise<Json[][]> {
  const version = tableNamed(workspace, table)?.version;
  if (version === undefined) return Promise.resolve([]);
  const tables = caches.get(workspace) ?? caches.set(workspace, new Map()).get(workspace);
  const known = tables?.get(table);
  const answers = known?.version === version ? known.answers : new Map<string, Promise<Json[][]>>();
  tables?.set(table, { version, answers });
  const answer =
    answers.get(query) ??
    workspace.engine
      .then(async (engine) => (await engine.sql(query)).rows)
      .catch(() => {
        answers.delete(query);
        return [];
      });
  answers.set(query, answer);
  return answer;
}

/** It runs no query. The log always has `event`, which the analyses derive where it is not stored. */
export function logColumns(workspace: Workspace, table: string = ACTIONS): LogColumn[] {
  const columns = tableNamed(workspace, table)?.columns ?? [];
  if (table !== ACTIONS || columns.length === 0) return columns;
  const [event = { name: 'event', type: 'string' }] = columns.filter(({ name }) => name === 'event');
  const seq = columns.findIndex(({ name }) => name === 'seq');
  // The file's own columns are those that an analyst looks for.
  return [
    event,
    ...[...columns.slice(seq + 1), ...columns.slice(0, seq)].filter((column) => column !== event),
  ];
}

/** The columns that have a value in some row. */
export async function filledColumns(workspace: Workspace, table: string = ACTIONS): Promise<LogColumn[]> {
  const columns = logColumns(workspace, table);
  // Only the standard columns are there whether the file has them or not.
  const stored = tableNamed(workspace, table)?.columns ?? [];
  const seq = stored.findIndex(({ name }) => name === 'seq');
  const doubtful = (seq < 0 ? stored : stored.slice(0, seq)).filter(
    ({ name }) => !['date', 'session_id', 'action_time'].includes(name),
  );
  const counts = doubtful.map(({ name }) => `count(${columnSql(name)})`);
  const [row = []] = await cachedRows(workspace, table, `SELECT ${counts.join(', ')} FROM default.${table}`);
  return columns.filter((column) => row[doubtful.indexOf(column)] !== 0);
}

/** The commonest first, and no null. */
export async function commonValues(
  workspace: Workspace,
  column: string,
  table: string = ACTIONS,
): Promise<ValueCount[]> {
  const isStored = tableNamed(workspace, table)?.columns.some(({ name }) => name === column);
  if (!isStored && (table !== ACTIONS || column !== 'event')) return [];
  const rows = await cachedRows(
    workspace,
    table,
    `SELECT value, count(*) AS n FROM (SELECT ${isStored ? columnSql(column) : DERIVED_EVENT} AS value FROM default.${table})
    WHERE value IS NOT NULL GROUP BY value ORDER BY n DESC, value LIMIT ${MOST_VALUES}`,
  );
  return rows.map(([value, count]) => ({ value: valueText(value), count: Number(count) }));
}

export function logEvents(workspace: Workspace): Promise<ValueCount[]> {
  return commonValues(workspace, 'event');
}

export function logPages(workspace: Workspace): Promise<ValueCount[]> {
  return commonValues(workspace, 'page_id');
}
