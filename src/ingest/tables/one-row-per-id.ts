// Every day's export repeats the users, products and cities, and a join would count each of them again.
import type { Session } from '../../engine';
import type { InputTable, RunOptions } from '../contract/api';
import { idColumn, INPUT_TABLES } from '../contract/input-tables';

/** Spark SQL that keeps, of the rows of a side table with one id, the last by `order`. */
export function lastOfEachIdSql(table: InputTable, rows: string, order: readonly string[]): string {
  const latestFirst = order.map((name) => `${name} DESC`).join(', ');
  return `SELECT ${INPUT_TABLES[table].columns.map(({ name }) => name).join(', ')}
FROM (
  SELECT *, row_number() OVER (PARTITION BY ${idColumn(table)} ORDER BY ${latestFirst}) AS age_rank
  FROM (${rows}))
WHERE age_rank = 1`;
}

export async function countIds(session: Session, table: InputTable, options: RunOptions): Promise<number> {
  const { rows } = await session.sql(`SELECT count(DISTINCT ${idColumn(table)}) FROM ${table}`, {
    ...options,
    description: `Count the ids of ${table}`,
  });
  return Number(rows[0][0]);
}
