import { quoteIdentifier } from '../../../ingest';
import type { Output } from '../../script/analysis';
import { sql } from '../../script/sql-text';
import type { Script } from '../../script/script';

/** The course's column names, each with the rule for its sessions. */
const BUCKETS = [
  ['0s', 'visit_length = 0'],
  ['1s_3s', 'visit_length BETWEEN 1 AND 3'],
  ['4s_6s', 'visit_length BETWEEN 4 AND 6'],
  ['7s_9s', 'visit_length BETWEEN 7 AND 9'],
  ['10s_30s', 'visit_length BETWEEN 10 AND 30'],
  ['30s_60s', 'visit_length BETWEEN 31 AND 60'],
  ['1m_3m', 'visit_length BETWEEN 61 AND 180'],
  ['3m_10m', 'visit_length BETWEEN 181 AND 600'],
  ['10m_30m', 'visit_length BETWEEN 601 AND 1800'],
  ['30m', 'visit_length > 1800'],
  ['1_3', 'step_length BETWEEN 1 AND 3'],
  ['4_6', 'step_length BETWEEN 4 AND 6'],
  ['7_9', 'step_length BETWEEN 7 AND 9'],
  ['10_30', 'step_length BETWEEN 10 AND 30'],
  ['30_60', 'step_length BETWEEN 31 AND 60'],
  ['60', 'step_length > 60'],
].map(([name, rule]) => ({ column: quoteIdentifier(name), rule }));

export function shareLengths(script: Script): void {
  script.view(
    'length_shares',
    'The shares of sessions by visit length, in whole seconds, and by step length',
    sql`
    SELECT
      count(*) AS session_count,
      ${BUCKETS.map(({ column, rule }) => `try_divide(count_if(${rule}), count(*)) AS ${column}`).join(',\n')}
    FROM (
      SELECT (unix_micros(end_time) - unix_micros(start_time)) DIV 1000000 AS visit_length, step_length
      FROM sessions
    )`,
  );
}

export const SESSION_AGGR_STAT: Output = {
  table: 'session_aggr_stat',
  view: 'length_shares',
  columns: ['session_count', ...BUCKETS.map(({ column }) => column)],
  orderBy: [],
  key: [],
};
