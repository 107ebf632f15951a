// How large each generated table is, and how it is cut into tasks. Neither depends on the executors.
import { localToInstant, type SourceDefinition } from '../../engine';
import { INPUT_TABLE_NAMES, inputSchema, type IncomingTable, type InputTable } from '../../ingest';
import { PRODUCTS } from './catalogue';
import { EVENT_SCHEMA } from './event-writer';
import { checkGeneratorSettings, type GeneratorSettings } from './settings';
import { CATEGORIES, CITIES, DAY_SECONDS, FIRST_DAY, type Part } from './shop';

const ACTIONS_PER_USER = { course: 25, weeks: 11 };
const ACTIONS_PER_AD_EVENT = 5;
const SMALL_PARTITION = 10_000;
const LARGE_PARTITION = 125_000;
const ESTIMATED_ROW_BYTES = 100;

/** Enough for a few executors to share a small table, and then as many as keep each task's memory low. */
function partitionCount(rows: number): number {
  return Math.max(Math.min(4, Math.ceil(rows / SMALL_PARTITION)), Math.ceil(rows / LARGE_PARTITION));
}

function sourceOf(table: InputTable, shared: Omit<Part, 'start' | 'end'>): SourceDefinition {
  const count = partitionCount(shared.total);
  const bound = (i: number): number => Math.floor((shared.total * i) / count);
  return {
    source: `generate:${table}`,
    schema: table === 'user_visit_action' && shared.weeks ? EVENT_SCHEMA : inputSchema(table),
    partitions: Array.from({ length: count }, (_, i): Part => ({
      ...shared,
      start: bound(i),
      end: bound(i + 1),
    })),
    estimatedBytes: shared.total * ESTIMATED_ROW_BYTES,
  };
}

export function planTables(settings: GeneratorSettings, timeZone: string): IncomingTable[] {
  const { actions, ...crowds } = checkGeneratorSettings(settings);
  const users = Math.max(50, Math.round(actions / ACTIONS_PER_USER[crowds.weeks ? 'weeks' : 'course']));
  const productsPerCategory = Math.max(5, Math.round(Math.sqrt(actions) / 10));
  const weekStart = Number(localToInstant(BigInt(FIRST_DAY * DAY_SECONDS * 1e6), timeZone)) / 1e6;
  const rows: Record<InputTable, number> = {
    user_visit_action: actions,
    user_info: users + (crowds.guests > 0 ? crowds.guestIds : 0),
    product_info: crowds.weeks ? PRODUCTS.length : productsPerCategory * CATEGORIES.length,
    city_info: CITIES.length,
    ad_log: Math.ceil(actions / ACTIONS_PER_AD_EVENT),
  };
  return INPUT_TABLE_NAMES.map((name) => ({
    name,
    source: sourceOf(name, { ...crowds, users, productsPerCategory, weekStart, total: rows[name] }),
  }));
}
