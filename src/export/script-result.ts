// Runs a SQL script, and gives its last result as JSON.
import {
  type Json,
  ShufflebookError,
  splitStatements,
  toJson,
  typeName,
  type Engine,
  reason,
} from '../engine';
import type { RunOptions } from '../ingest';

export interface SqlOptions extends RunOptions {
  readonly maxRows?: number;
}

export interface SqlResult {
  readonly columns: string[];
  /** Spark's name for each column's type. */
  readonly types: string[];
  readonly rows: Json[][];
  /** Whether `maxRows` left rows out. */
  readonly truncated: boolean;
  readonly warnings: string[];
}

export async function runScript(
  { session }: Engine,
  script: string,
  options: SqlOptions = {},
): Promise<SqlResult> {
  const { signal, group, maxRows } = options;
  if (typeof script !== 'string')
    throw new ShufflebookError('parameter', reason('INVALID_ARGUMENT', 'The SQL must be a string.'));
  if (maxRows !== undefined && !(Number.isInteger(maxRows) && maxRows >= 0)) {
    throw new ShufflebookError(
      'parameter',
      reason('INVALID_ARGUMENT', '`maxRows` must be a whole number from 0, but got {maxRows}.', { maxRows }),
    );
  }
  const warnings: string[] = [];
  let last: SqlResult = { columns: [], types: [], rows: [], truncated: false, warnings };
  for (const { text } of splitStatements(script)) {
    const result = await session.sql(text, { signal, group, maxRows });
    const { schema, rows, truncated } = result;
    const timeZone = session.settings.get('spark.sql.session.timeZone');
    warnings.push(...result.warnings);
    last = {
      columns: schema.map(({ name }) => name),
      types: schema.map(({ type }) => typeName(type)),
      rows: rows.map((row) => row.map((value, i) => toJson(value, schema[i].type, timeZone))),
      truncated,
      warnings,
    };
  }
  return last;
}
