import { execSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { availableParallelism, cpus, totalmem, type } from 'node:os';
import { resolve } from 'node:path';
import { Command, InvalidArgumentError } from 'commander';
import { NATIVE_VERSION } from './contenders/duckdb';
import { behaviour } from './parts/behaviour';
import type { DuelFigures } from './parts/duel';
import { history } from './parts/history';
import { lessons } from './parts/lessons';
import { overhead } from './parts/overhead';
import { ownSql } from './parts/own-sql';
import { PEERS, type Bench, type Part } from './parts/part';
import { cold, ratios, warm } from './parts/ratios';
import { scale } from './parts/scale';
import { skew } from './parts/skew';
import { stalls } from './parts/stalls';
import { start } from './parts/start';
import { stream } from './parts/stream';
import { tpch } from './parts/tpch';
import { openTab, serveSites, using } from './support/browser';
import { ROOT } from './support/cache';
import { SKEWS, type DataSetName } from './support/data';
import { figure } from './support/output';
import { disturbance } from './support/timing';

interface Flags {
  readonly actions?: number;
  readonly tpchScale: number;
  readonly repeats: number;
  readonly seconds: number;
  readonly json?: string;
  readonly only?: string[];
  readonly lessons?: string[];
  readonly all?: true;
  readonly build: boolean;
  readonly stages?: true;
}

const PARTS: Record<string, Part> = {
  warm,
  cold,
  'own-sql': ownSql,
  behaviour,
  tpch,
  start,
  overhead,
  stalls,
  skew,
  lessons,
  scale,
  stream,
  history,
};
const SLOW_PARTS = ['tpch', 'lessons', 'scale', 'stream', 'history'];
const DATA_SETS = Object.keys(SKEWS) as DataSetName[];
const NAMES = [...Object.keys(PARTS), 'ratios', 'ours', ...PEERS, ...DATA_SETS];

function count(text: string): number {
  if (/^[1-9]\d*$/.test(text)) return Number(text);
  throw new InvalidArgumentError('Give a whole number from 1.');
}

function positive(text: string): number {
  if (Number(text) > 0 && Number.isFinite(Number(text))) return Number(text);
  throw new InvalidArgumentError('Give a number above 0.');
}

function names(text: string): string[] {
  const given = text.split(',');
  const unknown = given.find((name) => !NAMES.includes(name));
  if (unknown !== undefined)
    throw new InvalidArgumentError(`There is no '${unknown}'. Choose from ${NAMES.join(', ')}.`);
  return given.flatMap((name) => (name === 'ratios' ? ['warm', 'cold'] : name));
}

function parseFlags(): Flags {
  return new Command('npm run bench --')
    .description('Measures the built site in Chromium, side by side with DuckDB and Spark.')
    .option(
      '--actions <n>',
      'the size of the log (default: 5,000,000; 3,000,000 for own-sql and behaviour; 20,000,000 for scale)',
      count,
    )
    .option('--tpch-scale <n>', 'the scale factor of tpch', positive, 1)
    .option('--repeats <n>', 'timed runs of each contender', count, 5)
    .option('--seconds <n>', 'how long the stream runs', count, 300)
    .option('--json <file>', 'write the figures there too')
    .option('--only <names>', `parts, peers and data sets, with commas between: ${NAMES.join(', ')}`, names)
    .option(
      '--lessons <names>',
      'for the part lessons: lessons, chapters, modules or .md files, with commas between',
      (text) => text.split(','),
    )
    .option('--all', `with the slow parts too: ${SLOW_PARTS.join(', ')}`)
    .option('--no-build', 'use the build that is in dist/')
    .option('--stages', 'print our jobs, stages and task times for one run of each thing measured')
    .parse()
    .opts<Flags>();
}

function chosenParts({ only = [], all, lessons: chosen }: Flags): string[] {
  const parts = Object.keys(PARTS);
  const named = parts.filter((part) => only.includes(part) || (chosen && part === 'lessons'));
  if (all) return parts;
  if (named.length > 0) return named;
  if (only.includes('plain') || only.includes('ours')) return ['warm', 'cold'];
  if (PEERS.some((peer) => only.includes(peer))) return ['warm'];
  return parts.filter((part) => !SLOW_PARTS.includes(part));
}

async function benchFor(flags: Flags): Promise<Bench> {
  const { only = [], actions, tpchScale, repeats, seconds, stages } = flags;
  const peers = PEERS.filter((peer) => only.includes(peer));
  const dataSets = DATA_SETS.filter((set) => only.includes(set));
  return {
    sites: await serveSites(),
    actions: actions ?? 5_000_000,
    scaleActions: actions ?? 20_000_000,
    toCeiling: actions === undefined,
    queryActions: actions ?? 3_000_000,
    tpchScale,
    repeats,
    streamSeconds: seconds,
    peers: peers.length > 0 || only.includes('ours') ? peers : PEERS,
    dataSets: dataSets.length > 0 ? dataSets : DATA_SETS,
    stages: stages ?? false,
    lessons: flags.lessons ?? [],
  };
}

async function describeHardware(): Promise<Record<string, string | number>> {
  return {
    cpu: cpus()[0].model,
    cores: availableParallelism(),
    memory: `${figure(totalmem() / 2 ** 30)} GiB`,
    system: type(),
    chromium: await using(openTab(), async ({ page }) => page.context().browser()?.version() ?? 'unknown'),
    node: process.version,
    nativeDuckdb: NATIVE_VERSION,
  };
}

/** The headline figures of the parts that race one DuckDB-WASM case by case. JSON leaves out those that were not run. */
function duelRatios(figures: Partial<Record<'own-sql' | 'behaviour' | 'tpch', DuelFigures>>): object {
  return {
    ownSql: figures['own-sql']?.geometricMean,
    ownSqlWorst: figures['own-sql']?.worst,
    behaviour: figures.behaviour?.geometricMean,
    tpch: figures.tpch?.geometricMean,
  };
}

export async function main(): Promise<void> {
  const flags = parseFlags();
  if (flags.build)
    execSync('npm run --silent build:node && npm run --silent build:site', { cwd: ROOT, stdio: 'inherit' });
  const bench = await benchFor(flags);
  const hardware = await describeHardware();
  console.log(
    Object.entries(hardware)
      .map(([key, value]) => `${key}: ${value}`)
      .join(', '),
  );
  if (hardware.cores !== 2)
    console.log('The targets are for two cores. On Linux: taskset -c 0,1 npm run bench');

  const figures: Record<string, object> = {};
  const failures: Record<string, string> = {};
  for (const part of chosenParts(flags)) {
    try {
      figures[part] = await PARTS[part](bench);
    } catch (error) {
      failures[part] = error instanceof Error ? error.message : String(error);
      console.error(`The part "${part}" failed. ${failures[part]}`);
      process.exitCode = 1;
    }
  }
  const { actions, repeats } = bench;
  const report = {
    ratios: { ...ratios(figures), ...duelRatios(figures) },
    actions,
    repeats,
    hardware,
    disturbance,
    failures,
    ...figures,
  };
  if (disturbance.busy > 0)
    console.log(
      `The machine was busy before ${disturbance.busy} of ${disturbance.runs} timed runs, so the figures are rough.`,
    );
  // npm runs scripts in the project's root, wherever it was called.
  if (flags.json)
    writeFileSync(resolve(process.env.INIT_CWD ?? '', flags.json), `${JSON.stringify(report, null, 2)}\n`);
}
