import type { Engine, Json, Reason } from '../../engine';
import { refreshSessionLayout, type RunOptions } from '../../ingest';
import { checkRun } from '../analyses/registry';
import { outputShape, programFor } from '../script/program';
import { inJson } from './result-tables';
import { runSteps } from './run-steps';
import { inputTable } from './execute';

export interface UnrecordedRun {
  readonly module: string;
  readonly param: Json;
  readonly strategy?: string;
  /** The keys whose values in the session prevail over the strategy's own. */
  readonly keptSettings: readonly string[];
}

/** Computes an analysis's tables in the engine's own session. Neither they nor the run are stored. */
export async function runUnrecorded(
  engine: Engine,
  { module, param, strategy, keptSettings }: UnrecordedRun,
  options: RunOptions,
): Promise<{ tables: Record<string, Json[][]>; warnings: Reason[] }> {
  const { session } = engine;
  const run = checkRun(module, param, strategy);
  const program = programFor(engine, run);
  const inputs = program.inputs.flatMap((input) => inputTable(engine, input) ?? []);
  const actions = inputs.find(({ name }) => name === 'user_visit_action');
  if (actions) await refreshSessionLayout(engine, actions, options);
  // A strategy derives its number of partitions from the session's.
  const settings = Object.entries(program.settings).filter(
    ([key]) => key === 'spark.sql.shuffle.partitions' || !keptSettings.includes(key),
  );
  const { results, warnings } = await runSteps(
    engine,
    session,
    { ...program, settings: Object.fromEntries(settings) },
    options,
    async (output, own) => {
      const { columns } = outputShape(output, run);
      const query = `SELECT ${columns.join(', ')} FROM ${output.view}`;
      const result = await session.sql(query, { ...own, description: `Compute ${output.table}` });
      return [output.table, inJson(session, result).rows] as const;
    },
  );
  return { tables: Object.fromEntries(results), warnings: [...program.warnings, ...warnings] };
}
