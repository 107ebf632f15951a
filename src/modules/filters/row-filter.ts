// The filters on single rows. They come first, so sessions are formed from the rows that they leave.
import { phrase, STRING, type Schema } from '../../engine';
import { ACTIONS_BY_SESSION, inputSchema, LAYOUT_TABLES, quoteIdentifier } from '../../ingest';
import { theParameter } from '../parameters/errors';
import type { Script } from '../script/script';
import { idLiteral, sql, subquery } from '../script/sql-text';
import { withoutBots } from './bots';
import { checkCondition } from './condition';
import { DERIVED_EVENT } from './derived-event';
import { dateRange, whereClause } from './filter-conditions';
import type { FilteredScript, Filters } from './filter-parameters';

const STANDARD = [
  ...inputSchema('user_visit_action').map(({ name }) => name),
  ...['event', 'price', 'quantity', 'product_name', 'category_name'],
];

/** The name of a column of the log, as SQL writes it. */
export function columnSql(name: string): string {
  return STANDARD.includes(name) ? name : quoteIdentifier(name);
}

function storedNames({ context }: Script): string[] {
  return context.columnsOf('user_visit_action').map(({ name }) => name);
}

/** What a condition may read: the log's columns, and `event` whether it is stored or derived. */
export function conditionColumns(script: Script): Schema {
  const stored = script.context.columnsOf('user_visit_action');
  return [
    ...(stored.length > 0 ? stored : inputSchema('user_visit_action')),
    ...(storedNames(script).includes('event') ? [] : [{ name: 'event', type: STRING }]),
  ];
}

function filtersRows({ where, excludeUsers, excludeBots }: Filters): boolean {
  return where !== undefined || excludeUsers.length > 0 || excludeBots;
}

/**
 * Defines `actions`. Of the log's own columns it has only those in `wanted`, each as `columnSql` writes it, so that no other can clash with a name
 * in an analysis's SQL.
 */
export function actionsView(script: FilteredScript, wanted: readonly string[]): string {
  const { parameters, strategy } = script.context;
  const laidOut = strategy.reads === 'layout';
  const table = laidOut ? ACTIONS_BY_SESSION : 'user_visit_action';
  const origin = laidOut ? ', from the copy of the log that is bucketed by session' : '';
  const stored = storedNames(script);
  const kept = stored.map(columnSql).filter((column) => STANDARD.includes(column) || wanted.includes(column));
  const columns = [...kept, ...(laidOut ? ['session_key'] : [])];
  const added = wanted.includes('event') && !stored.includes('event') ? `,\n${DERIVED_EVENT} AS event` : '';
  if (!filtersRows(parameters)) {
    const select = kept.length === stored.length ? '*' : columns.join(', ');
    return script.view(
      'actions',
      `The actions in the date range${origin}`,
      inRange(script, table, select + added),
    );
  }
  const dated = script.view(
    'dated_actions',
    `The actions in the date range${origin}`,
    inRange(script, table),
  );
  // Bots are judged by all that they did, so `where` cannot hide one.
  const bots = parameters.excludeBots ? withoutBots(script, dated) : { hint: '', joins: '' };
  return script.view(
    'actions',
    'Those that pass the filters on rows',
    sql`
      SELECT${bots.hint} ${columns.map((column) => `a.${column}`).join(', ') || 'a.*'}${added}
      FROM ${matching(script, dated)} AS a
      ${bots.joins}`,
  );
}

/** The rows that `where` and `excludeUsers` leave. */
function matching(script: FilteredScript, rows: string): string {
  const { parameters, usesPlaceholders } = script.context;
  const where =
    parameters.where === undefined
      ? undefined
      : checkCondition(parameters.where, theParameter('where'), conditionColumns(script));
  const filters = whereClause(script, 'rowFilters', { where: where?.sql, excludeUsers: excludedIds(script) });
  if (!filters) return rows;
  // An exported job may be given another condition.
  const needsEvent =
    !storedNames(script).includes('event') && (usesPlaceholders || where?.columns.includes('event'));
  return subquery(sql`
    SELECT *
    FROM ${needsEvent ? subquery(`SELECT *, ${DERIVED_EVENT} AS event\nFROM ${rows}`) : rows}
    ${filters}`);
}

/** An id may have commas in it, as the user of an access log does. So each text counts both whole and split. */
function excludedIds(script: FilteredScript): string | undefined {
  const { parameters, idTypes } = script.context;
  if (parameters.excludeUsers.length === 0) return undefined;
  const parts = parameters.excludeUsers.flatMap((text) => text.split(',').flatMap((id) => id.trim() || []));
  for (const id of new Set(parts)) {
    if (idLiteral(id, idTypes.user)) continue;
    script.warnings.push(
      phrase("There is no user {id} to leave out: this log's user ids are all integers.", {
        id: JSON.stringify(id),
      }),
    );
  }
  const ids = [...new Set([...parameters.excludeUsers, ...parts])];
  const literals = ids.flatMap((id) => idLiteral(id, idTypes.user) ?? []);
  return literals.join(', ') || 'NULL';
}

/**
 * A query for the rows of a table that is derived from the actions. The stored one knows only of dates, so under any
 * other filter on rows it is derived again, from `actions`. That too stays within each bucket.
 */
export function derivedRows(script: FilteredScript, table: string): string {
  const derived = LAYOUT_TABLES.find(({ name }) => name === table);
  return derived && filtersRows(script.context.parameters)
    ? derived.query.replaceAll(ACTIONS_BY_SESSION, 'actions')
    : inRange(script, table);
}

function inRange(script: FilteredScript, table: string, select = '*'): string {
  return sql`
    SELECT ${select}
    FROM ${table}
    ${dateRange(script)}`;
}
