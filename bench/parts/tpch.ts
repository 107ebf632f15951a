// Queries derived from TPC-H. The data and the texts come from DuckDB's tpch extension when they are first needed.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { installed, pythonWith, run } from '../../systems/support/install.js';
import { ROOT } from '../support/cache';
import { queryCase, runDuel, type DuelFigures } from './duel';
import type { Bench } from './part';

/** Later wheels would download the extension. */
const GENERATOR_VERSION = '1.1.3';

/** DuckDB-WASM reads Parquet only after a download, so it copies the generator's database into memory. */
const LOAD = [
  "ATTACH 'tpch.duckdb' AS source (READ_ONLY)",
  'COPY FROM DATABASE source TO memory',
  'DETACH source',
];

async function generate(scale: number, folder: string): Promise<void> {
  const { python } = await pythonWith('duckdb', GENERATOR_VERSION);
  await run(python, [join(ROOT, 'bench/support/tpch.py'), String(scale), folder]);
}

export async function tpch(bench: Bench): Promise<DuelFigures> {
  const scale = bench.tpchScale;
  const folder = await installed(`bench-tpch-${scale}-${GENERATOR_VERSION}`, (into: string) =>
    generate(scale, into),
  );
  const texts: string[] = JSON.parse(readFileSync(join(folder, 'queries.json'), 'utf8'));
  return runDuel(bench, {
    title: `Derived from TPC-H, scale ${scale}`,
    cases: texts.map((sql, i) => queryCase({ name: `Q${i + 1}`, sql })),
    files: readdirSync(folder).flatMap((name) => (name.endsWith('.parquet') ? join(folder, name) : [])),
    peer: { files: [join(folder, 'tpch.duckdb')], load: LOAD },
    reach: { mean: 1 },
  });
}
