import type { Batch, Schema } from '../../engine';
import type { InputTable } from '../../ingest';
import { actionRows } from './actions';
import { adRows } from './ads';
import { eventRows } from './event-log';
import { planTables } from './plan';
import type { GeneratorSettings } from './settings';
import type { Part } from './shop';
import { cityRows, productRows, userRows } from './side-tables';

/** The row sources that executors need for generated tables. */
export const generatorSources: Record<`generate:${InputTable}`, (part: Part) => Batch[]> = {
  'generate:user_visit_action': (part) => (part.weeks ? eventRows(part, part.weeks) : actionRows(part)),
  'generate:user_info': userRows,
  'generate:product_info': productRows,
  'generate:city_info': cityRows,
  'generate:ad_log': adRows,
};

interface GeneratedTable {
  readonly name: InputTable;
  readonly schema: Schema;
  /** Its rows in order, made on this thread as they are asked for. */
  readonly batches: Iterable<Batch>;
}

function* batchesOf(table: InputTable, parts: readonly Part[]): Generator<Batch> {
  for (const part of parts) yield* generatorSources[`generate:${table}`](part);
}

export function generatedTables(settings: GeneratorSettings, timeZone: string): GeneratedTable[] {
  return planTables(settings, timeZone).map(({ name, source: { schema, partitions } }) => {
    const table = name as InputTable;
    return { name: table, schema, batches: batchesOf(table, partitions as readonly Part[]) };
  });
}
