import type { Engine } from '../../engine';
import { exclusively, storeTables, type RunOptions } from '../../ingest';
import { planTables } from './plan';
import type { GeneratorSettings } from './settings';

export type { GeneratorSettings } from './settings';
export { generatedTables, generatorSources } from './sources';

export interface GenerateOptions extends RunOptions {
  /** For the demo data of a first visit, which nobody asked for: it gives way to any input table. Not public. */
  readonly ifAbsent?: boolean;
  /** For data that no analysis will read. Not public. */
  readonly withoutLayout?: boolean;
}

/** Replaces every input table with a made-up shop's data. */
export async function generate(
  engine: Engine,
  settings: GeneratorSettings,
  options?: GenerateOptions,
): Promise<void> {
  const timeZone = engine.session.settings.get('spark.sql.session.timeZone');
  const tables = planTables(settings, timeZone);
  await exclusively(engine, options?.signal, () => storeTables(engine, tables, 'generated', options));
}
