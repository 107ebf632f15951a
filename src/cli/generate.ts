import {
  rowsOf,
  Settings,
  sliceBatch,
  toJson,
  type Batch,
  type DataType,
  type Json,
  type Schema,
  type Value,
} from '../engine';
import { generatedTables, type GeneratorSettings } from '../modules/generator';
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

/** An import numbers a log's rows itself. */
function inFile({ name }: Schema[number]): boolean {
  return name !== 'seq';
}

/** A generated table as its file holds it. The ad log's `time` is in milliseconds since 1970. */
function* pagesOf(schema: Schema, batches: Iterable<Batch>, timeZone: string): Generator<Json[][]> {
  for (const batch of batches) {
    const cells = schema.filter(inFile).map((field) => ({
      index: schema.indexOf(field),
      spell: field.name === 'time' ? (value: Value) => Number(value) / 1000 : speller(field.type, timeZone),
    }));
    for (let start = 0; start < batch.length; start += PAGE_ROWS) {
      const page = sliceBatch(batch, start, start + PAGE_ROWS);
      yield rowsOf(page).map((row) => cells.map(({ index, spell }) => spell(row[index])));
    }
  }
}

export async function generate(options: GenerateOptions): Promise<void> {
  const { actions, seed, weeks, skew, bot, guests, guestIds, out, conf = [] } = options;
  const settings = new Settings(Object.fromEntries(conf));
  const timeZone = settings.get('spark.sql.session.timeZone');
  const tables = generatedTables({ actions, seed, weeks, skew, bot, guests, guestIds }, timeZone);
  settings.warnings.forEach(warn);
  await makeFolder(out);
  for (const { name, schema, batches } of tables) {
    const header = schema.filter(inFile).map((field) => field.name);
    await writeCsv(out, name, header, pagesOf(schema, batches, timeZone));
  }
}
