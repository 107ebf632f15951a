// A real engine that can import, and small files for it.
import { fileURLToPath } from 'node:url';
import { createEngine, toJson, type Engine, type Json } from '../../engine';
import { testPlatform } from '../../engine/testing';
import type { InputFile, InputTable } from '../contract/api';
import { INPUT_TABLES } from '../contract/input-tables';

type Row = Readonly<Record<string, string | number | null>>;

export async function startImportingEngine(): Promise<Engine> {
  const platform = await testPlatform(fileURLToPath(new URL('executor-entry.ts', import.meta.url)));
  return createEngine(platform, { 'spark.executor.instances': '2' });
}

/** A Hive text file of the table. Columns that a row leaves out are missing, and `date` follows `action_time`. */
export function fileOf(table: InputTable, rows: readonly Row[]): InputFile {
  const lines = rows.map((row) => {
    const full: Row = { date: String(row.action_time).slice(0, 10), ...row };
    return `${INPUT_TABLES[table].columns.map(({ name }) => full[name] ?? '\\N').join('\x01')}\n`;
  });
  return { name: `${table}.txt`, table, content: new Blob(lines) };
}

export async function query(engine: Engine, sql: string): Promise<Json[][]> {
  const { schema, rows } = await engine.session.sql(sql);
  return rows.map((row) => row.map((value, i) => toJson(value, schema[i].type, 'UTC')));
}

export async function dropAllTables(engine: Engine): Promise<void> {
  await engine.catalog.commit({ drop: engine.catalog.tables().map(({ name }) => name) });
}
