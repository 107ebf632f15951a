import { ROW_COUNTER } from './kernels/protocol';

/**
 * A SELECT with the same rows in the same order, which counts them as they pass at one JavaScript call a vector.
 * `OFFSET 0` keeps DuckDB from moving filters across the counter, and from seeing that its argument is a constant.
 */
export function countedRows(counterId: number, relationSql: string): string {
  const tagged = `SELECT *, ${counterId} AS counter_id FROM (${relationSql}) OFFSET 0`;
  return `SELECT * FROM (SELECT * EXCLUDE (counter_id) FROM (${tagged}) WHERE ${ROW_COUNTER}(counter_id) OFFSET 0)`;
}
