// What a report says of its data: each table's size, and the time that it covers.
import type { TableSummary } from '../../../host/api';
import { quoteIdentifier } from '../../../ingest/contract/sql-text';
import { countOf, valueText } from '../../common/format';
import { ACTIONS, isInternal, isSideTable, sourceTable } from '../../state/input-tables';
import type { Workspace } from '../../state/workspace.svelte';

const NOUNS: Readonly<Record<string, string>> = { [ACTIONS]: 'action', ad_log: 'ad event' };

export function longDate(date: Date, timeZone: string): string {
  return date.toLocaleDateString('en-GB', { dateStyle: 'long', timeZone });
}

async function describe(
  workspace: Workspace,
  { name, rows, columns, origin }: TableSummary,
): Promise<string> {
  const size = Object.hasOwn(NOUNS, name) ? countOf(rows, NOUNS[name]) : `${countOf(rows, 'row')} of ${name}`;
  const what = origin === 'generated' ? `${size} of made-up demo data` : size;
  const time =
    columns.find(({ type }) => type.startsWith('timestamp')) ?? columns.find(({ type }) => type === 'date');
  if (!time || rows === 0) return what;
  const column = quoteIdentifier(time.name);
  const span = await (
    await workspace.engine
  ).sql(`SELECT min(${column}), max(${column}) FROM default.${quoteIdentifier(name)}`);
  const days = span.rows[0].map((value) => new Date(`${valueText(value).slice(0, 10)}T00:00Z`));
  if (days.some((day) => Number.isNaN(+day))) return what;
  const zone = time.type === 'timestamp' ? ` (${workspace.timeZone})` : '';
  return `${what}, ${[...new Set(days.map((day) => longDate(day, 'UTC')))].join(' to ')}${zone}`;
}

/** For the stored tables among `names`. */
export function dataSpans(workspace: Workspace, names: ReadonlySet<string>): Promise<string[]> {
  const sources = [...names].map((name) => sourceTable(name, workspace.tables));
  const read = workspace.tables.filter(
    (table) => !isInternal(table) && !isSideTable(table.name) && sources.includes(table.name),
  );
  return Promise.all(read.map((table) => describe(workspace, table)));
}
