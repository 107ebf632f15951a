import type { Engine, Json } from '../../engine';
import { checkRun, type ModuleName } from '../analyses/registry';
import { withDates } from '../parameters/yesterday';
import { programFor, resultSql } from '../script/program';
import { STRATEGIES } from '../script/strategy';

/** The Spark SQL that a run with these parameters executes, as a script that ends with a query for each result. */
export function moduleSql(
  engine: Engine,
  module: ModuleName,
  param: Record<string, Json> = {},
  strategy?: string,
): string {
  const timeZone = engine.session.settings.get('spark.sql.session.timeZone');
  const run = checkRun(module, withDates(param, timeZone), strategy);
  const { settings, steps, findings, outputs } = programFor(engine, run);
  const assignments = Object.entries(settings).map(([key, value]) => `SET ${key} = ${value}`);
  const preamble =
    assignments.length > 0
      ? [{ description: STRATEGIES[run.strategy].summary, sql: assignments.join(';\n') }]
      : [];
  const queries = outputs.map((output) => ({
    description: `Result: ${output.table}`,
    sql: resultSql(output, run),
  }));
  return [...preamble, ...steps, ...findings, ...queries]
    .map(({ description, sql }) => `-- ${description}\n${sql};\n`)
    .join('\n');
}
