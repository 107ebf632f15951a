import {
  rowsOf,
  Settings,
  sliceBatch,
  toJson,
  type Batch,
  type DataType,
  type Json,
  type Value,
} from '../engine';
import type { InputTable } from '../host/api';
import { INPUT_TABLE_NAMES, INPUT_TABLES, inputSchema } from '../ingest';
import { checkGeneratorSettings, generatedBatches, type GeneratorSettings } from '../modules/generator';
import type { ClusterOptions } from './cluster';
import { makeFolder, writeCsv } from './files';
import { warn } from './terminal/output';

interface GenerateOptions extends ClusterOptions, GeneratorSettings {
  readonly out: string;
}

/** Small enough that a page's values are freed by the garbage collector's young generation. */
const PAGE_ROWS = 2000;

/** Neighbouring rows share their dates and most of their times, which are costly to format. */
function speller(type: DataType, timeZone: string): (value: Value) => Json {
  if (type.kind !== 'date' && type.kind !== 'timestamp') return (value) => toJson(value, type, timeZone);
  const spelt = new Map<number, Json>();
  return (value) => {
    const key = Number(value);
    if (!spelt.has(key)) spelt.set(key, toJson(value, type, timeZone));
    return spelt.get(key) ?? null;
  };
}

/** A generated table as its file holds it. */
function* pagesOf(table: InputTable, batches: Iterable<Batch>, timeZone: string): Generator<Json[][]> {
  const schema = inputSchema(table);
  for (const batch of batches) {
    const cells = INPUT_TABLES[table].columns.map(({ content }, i) =>
      content.kind === 'epoch-time'
        ? (value: Value) => Number(value) / 1000
        : speller(schema[i].type, timeZone),
    );
    for (let start = 0; start < batch.length; start += PAGE_ROWS) {
      const page = sliceBatch(batch, start, start + PAGE_ROWS);
      yield rowsOf(page).map((row) => cells.map((cell, i) => cell(row[i])));
    }
  }
}

export async function generate(options: GenerateOptions): Promise<void> {
  const { actions, seed, skew, bot, guests, guestIds, out, conf = [] } = options;
  const generator = checkGeneratorSettings({ actions, seed, skew, bot, guests, guestIds });
  const settings = new Settings(Object.fromEntries(conf));
  settings.warnings.forEach(warn);
  const timeZone = settings.get('spark.sql.session.timeZone');
  await makeFolder(out);
  for (const table of INPUT_TABLE_NAMES) {
    const header = INPUT_TABLES[table].columns.map(({ name }) => name);
    await writeCsv(
      out,
      table,
      header,
      pagesOf(table, generatedBatches(table, generator, timeZone), timeZone),
    );
  }
}
