// The filtered log as the behaviour analyses see it: who did what, and what was paid.
import { paymentCondition, quoteIdentifier } from '../../ingest';
import { DERIVED_EVENT } from '../filters/derived-event';
import type { FilteredScript } from '../filters/filter-parameters';
import { columnSql } from '../filters/row-filter';
import { filterSessions } from '../filters/session-filter';
import { theParameter } from '../parameters/errors';
import { COALESCED_CACHES, type Script } from '../script/script';
import { sql, subquery } from '../script/sql-text';
import { segmentNamed } from './segment';

/** The columns that together tell one user from another. Just one has a value, so no session is taken for a user. */
export const ACTOR = 'user_id, guest_session';

/** Defines `guest_session`. A query that groups by session and user selects this, and so needs one key less. */
export function guestSession(script: Script): string {
  return `if(user_id IS NULL, ${script.sessionKey}, NULL) AS guest_session`;
}

/** The columns of the log that DERIVED_EVENT reads. */
const KIND_SOURCES = [...new Set(DERIVED_EVENT.match(/\w+(?= IS NOT NULL)/g))];

/**
 * - `event`: the log's own, or else `kind`
 * - `kind`: pay, order, click, search or view
 * - `payment`: gives `paid`, and `amount`, which `revenue` adds up
 */
export type EventField = 'event' | 'kind' | 'page_id' | 'payment';

/** An expression on the log's columns and `event`, with its name, and the columns that it reads. */
export interface Computed {
  readonly sql: string;
  readonly columns: readonly string[];
}

export interface EventUse {
  readonly fields: readonly EventField[];
  /** Gives `segment`. */
  readonly breakdown?: string;
  readonly computed?: readonly Computed[];
}

export interface Events {
  /** It has the script's `sessionColumns`, ACTOR, action_time, seq, and what was asked for. */
  readonly view: string;
  /** `segment, ` with a breakdown, to go before other columns. Otherwise empty. */
  readonly by: string;
}

export function hasColumn({ context }: Script, column: string): boolean {
  return context.columnsOf('user_visit_action').some(({ name }) => name === column);
}

export function hasOwnEvents(script: Script): boolean {
  return hasColumn(script, 'event');
}

function paid({ context }: Script): Computed {
  const columns = context.columnsOf('user_visit_action');
  const condition = paymentCondition(columns);
  const words = condition.match(/\w+/g);
  return { sql: condition, columns: columns.map(({ name }) => name).filter((name) => words?.includes(name)) };
}

/**
 * In whole millionths. A sum of fractions depends on its order, which depends on the partitions. One of whole doubles is
 * exact up to 2^53, and unlike one of integers it cannot overflow.
 */
function amount(script: Script): Computed {
  const columns = ['price', 'quantity'].filter((column) => hasColumn(script, column));
  if (!columns.includes('price')) return { sql: 'CAST(NULL AS DOUBLE)', columns: [] };
  const value = columns.includes('quantity') ? 'price * coalesce(quantity, 1)' : 'price';
  return { sql: `if(${paid(script).sql}, CAST(floor(${value} * 1e6 + 5e-1) AS DOUBLE), NULL)`, columns };
}

/** The aggregate of a column of amounts, or of their sums: 0 where nothing was paid, and null if the log has no price. */
export function revenue(script: Script, amounts = 'amount'): string {
  return hasColumn(script, 'price') ? `coalesce(sum(${amounts}), 0) / 1e6` : 'CAST(NULL AS DOUBLE)';
}

function named(name: string, { sql, columns }: Computed): Computed {
  return { sql: `${sql} AS ${name}`, columns };
}

function own(column: string): Computed {
  return { sql: columnSql(column), columns: [column] };
}

/** An event log shows a payment without a product or category only in a column of its own. */
function kind(script: Script): Computed {
  const payment = paid(script);
  const text = hasOwnEvents(script) ? `if(${payment.sql}, 'pay', ${DERIVED_EVENT})` : DERIVED_EVENT;
  return { sql: text, columns: [...KIND_SOURCES, ...payment.columns] };
}

function fieldColumns(script: Script, field: EventField): Computed[] {
  if (field === 'payment') return [named('paid', paid(script)), named('amount', amount(script))];
  return [field === 'kind' ? named(field, kind(script)) : own(field)];
}

/** Applies the filters, and defines `events`. Call it once for a script. */
export function defineEvents(script: FilteredScript, { fields, breakdown, computed = [] }: EventUse): Events {
  if (isTuned(script)) script.steps.push(COALESCED_CACHES);
  const segment = breakdown === undefined ? undefined : segmentNamed(script, breakdown);
  const select = [...new Set(fields)].flatMap((field) => fieldColumns(script, field)).concat(computed);
  if (segment?.table === 'user_visit_action') select.push(named('segment', own(segment.column)));
  const read = select.flatMap(({ columns }) => columns);
  const { passing } = filterSessions(script, {
    columns: [...new Set(['session_id', 'user_id', 'action_time', ...read])],
  });
  let query = sql`
    SELECT
      ${script.sessionColumns.join(', ')},
      user_id,
      ${guestSession(script)},
      ${['action_time', 'seq', ...select.map((column) => column.sql)].join(',\n')}
    FROM ${passing}`;
  if (segment?.table === 'user_info') {
    if (!script.inputs.some(({ table }) => table === 'user_info'))
      script.inputs.push({ table: 'user_info', neededBy: theParameter('breakdown') });
    query = sql`
      SELECT${script.smallSide('u')} e.*, u.${quoteIdentifier(segment.column)} AS segment
      FROM ${subquery(query)} AS e
      LEFT JOIN user_info AS u ON e.user_id = u.user_id`;
  }
  const description = 'The actions that pass the filters. One without a user counts its session as the user';
  return { view: script.view('events', description, query), by: segment ? 'segment, ' : '' };
}

/** Defines a view of one row: first_time and last_time, which are null if no action passes the filters. */
export function defineSpan(script: Script, events: Events): string {
  return script.cache(
    'log_span',
    'The times of the first and the last action',
    sql`
      SELECT min(action_time) AS first_time, max(action_time) AS last_time
      FROM ${events.view}`,
  );
}

/** Whether the script follows the tuned strategy, rather than the baseline. */
export function isTuned({ context }: Script): boolean {
  return context.strategy.reads === 'layout';
}
