// What a report says of its data: each table's size, and the time that it covers.
import { t } from '#messages';
import type { TableSummary } from '../../../host/api';
import { quoteIdentifier } from '../../../ingest/contract/sql-text';
import { formatDate, valueText } from '../../common/format';
import { ACTIONS, isInternal, isSideTable, sourceTable } from '../../state/input-tables';
import type { Workspace } from '../../state/workspace.svelte';

function sizeOf(name: string, rows: number): string {
  if (name === ACTIONS) return t('{rows, plural, one {# action} other {# actions}}', { rows });
  return name === 'ad_log'
    ? t('{rows, plural, one {# ad event} other {# ad events}}', { rows })
    : t('{rows, plural, one {# row} other {# rows}} of {name}', { rows, name });
}

export function longDate(date: Date, timeZone: string): string {
  return formatDate(date, { dateStyle: 'long', timeZone });
}

async function describe(
  workspace: Workspace,
  { name, rows, columns, origin }: TableSummary,
): Promise<string> {
  const size = sizeOf(name, rows);
  const what = origin === 'generated' ? t('{size} of made-up demo data', { size }) : size;
  const time =
    columns.find(({ type }) => type.startsWith('timestamp')) ?? columns.find(({ type }) => type === 'date');
  if (!time || rows === 0) return what;
  const column = quoteIdentifier(time.name);
  const span = await (
    await workspace.engine
  ).sql(`SELECT min(${column}), max(${column}) FROM default.${quoteIdentifier(name)}`);
  const days = span.rows[0].map((value) => new Date(`${valueText(value).slice(0, 10)}T00:00Z`));
  if (days.some((day) => Number.isNaN(+day))) return what;
  const [first, last] = days.map((day) => longDate(day, 'UTC'));
  const when = first === last ? first : t('{first} to {last}', { first, last });
  return time.type === 'timestamp'
    ? t('{what}, {when} ({zone})', { what, when, zone: workspace.timeZone })
    : t('{what}, {when}', { what, when });
}

/** For the stored tables among `names`. */
export function dataSpans(workspace: Workspace, names: ReadonlySet<string>): Promise<string[]> {
  const sources = [...names].map((name) => sourceTable(name, workspace.tables));
  const read = workspace.tables.filter(
    (table) => !isInternal(table) && !isSideTable(table.name) && sources.includes(table.name),
  );
  return Promise.all(read.map((table) => describe(workspace, table)));
}
