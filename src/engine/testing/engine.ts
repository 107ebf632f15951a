// A real engine for tests, and ways to read what its queries did.
import { afterAll } from 'vitest';
import { toJson } from '../core/values/json';
import type { Json } from '../core/types';
import { createEngine, type Engine } from '../driver/session/engine';
import type { StageRecord, TaskRecord } from '../contract/events';
import type { Session } from '../driver/session/api';
import { testPlatform } from '.';

export type Conf = Readonly<Record<string, string | number | boolean>>;

export interface Run {
  readonly rows: Json[][];
  readonly columns: string[];
  readonly warnings: readonly string[];
  /** As it ran, with its row counts. */
  readonly plan: string;
  readonly stages: (StageRecord & { readonly tasks: TaskRecord[] })[];
  readonly tasks: TaskRecord[];
}

export interface TestEngine {
  readonly engine: Engine;
  /** Runs a statement in the engine's own session, with these settings for that statement alone. */
  run(sql: string, conf?: Conf): Promise<Run>;
  rows(sql: string, conf?: Conf): Promise<Json[][]>;
  /** With ids counted from 1, so that it does not depend on what ran before. */
  explain(sql: string, conf?: Conf): Promise<string>;
}

/** It closes when the test file ends. */
export async function startTestEngine(conf: Conf = {}): Promise<TestEngine> {
  const texts = Object.entries({ 'spark.executor.instances': 2, ...conf }).map(([key, value]) => [
    key,
    String(value),
  ]);
  const engine = await createEngine(await testPlatform(), Object.fromEntries(texts));
  afterAll(() => engine.close());

  async function run(sql: string, own: Conf = {}): Promise<Run> {
    const { session, log } = engine;
    const group = crypto.randomUUID();
    const zone = String(
      own['spark.sql.session.timeZone'] ?? session.settings.get('spark.sql.session.timeZone'),
    );
    const { schema, rows, warnings } = await withSettings(session, own, () => session.sql(sql, { group }));
    const events = log.events(group);
    const tasks = events.flatMap((event) => (event.kind === 'task' ? [event.record] : []));
    return {
      rows: rows.map((row) => row.map((value, i) => toJson(value, schema[i].type, zone))),
      columns: schema.map((field) => field.name),
      warnings,
      plan: renumbered(
        events.flatMap((event) => (event.kind === 'query' ? [event.record.plan] : [])).join(''),
      ),
      stages: events.flatMap(({ kind, record }) =>
        kind === 'stage'
          ? [{ ...record, tasks: tasks.filter((task) => task.stageId === record.stageId) }]
          : [],
      ),
      tasks,
    };
  }

  return {
    engine,
    run,
    rows: async (sql, own) => (await run(sql, own)).rows,
    explain: async (sql, own) => renumbered(String((await run(`EXPLAIN ${sql}`, own)).rows[0][0])),
  };
}

async function withSettings<T>({ settings }: Session, conf: Conf, work: () => Promise<T>): Promise<T> {
  for (const [key, value] of Object.entries(conf)) settings.set(key, String(value));
  try {
    return await work();
  } finally {
    for (const key of Object.keys(conf)) settings.reset(key);
  }
}

function renumbered(plan: string): string {
  const ids = new Map<string, number>();
  return plan
    .replace(/#\d+/g, (id) => `#${ids.get(id) ?? ids.set(id, ids.size + 1).size}`)
    .replace(/QueryStage \d+/g, 'QueryStage');
}

/** Rows in an order that depends only on what they hold. */
export function sorted<T>(rows: readonly T[]): T[] {
  return rows
    .map((row) => [JSON.stringify(row), row] as const)
    .sort(([a], [b]) => (a < b ? -1 : a > b ? 1 : 0))
    .map(([, row]) => row);
}

export function total(tasks: readonly TaskRecord[], metric: keyof TaskRecord['metrics']): number {
  return tasks.reduce((sum, task) => sum + task.metrics[metric], 0);
}
