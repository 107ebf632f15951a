// A list of cases, each timed here and in one DuckDB-WASM, with the answers of every run compared.
import type { Page } from '@playwright/test';
import type { EngineEvent } from '../../src/engine';
import { difference, isOrdered, type Rows } from '../answers';
import { connectWasm, type WasmConnection } from '../contenders/duckdb';
import { importFiles, openIdlePage } from '../contenders/ours';
import type { Query } from '../queries/query';
import { pickFiles, using } from '../support/browser';
import { against, figure, milliseconds, printTable, progress } from '../support/output';
import { quiet, spread, timed, type Spread } from '../support/timing';
import type { Bench } from './part';
import { printStages, sum } from './stages';

/** The time is taken inside the page, since a call from outside costs as much as a short query. */
export interface Answer {
  readonly ms: number;
  readonly tables: Record<string, Rows>;
}

export interface Case {
  readonly name: string;
  /** Whether the order of the rows counts. */
  readonly ordered: boolean;
  /** Its jobs go in `group`. */
  ours(page: Page, round: number, group: string): Promise<Answer>;
  peer(connection: WasmConnection, round: number): Promise<Answer>;
}

export interface Duel {
  readonly title: string;
  readonly cases: readonly Case[];
  /** What we import. */
  readonly files: string[];
  readonly peer: { readonly files: string[]; readonly load: readonly string[] };
  /** The targets for the geometric mean of the ratios, and for the least of them. */
  readonly reach: { readonly mean: number; readonly worst?: number };
}

export interface DuelFigures {
  readonly geometricMean: number;
  readonly worst: number;
  readonly cases: Record<string, { ours: Spread; peer: Spread; ratio: number }>;
}

const SIDES = ['ours', 'peer'] as const;

type Round = Record<(typeof SIDES)[number], Answer[]>;

export function queryCase({ name, sql, duckdb = sql }: Query): Case {
  return {
    name,
    ordered: isOrdered(sql),
    async ours(page, _, group) {
      const { ms, json } = await page.evaluate(
        async ([text, group]) => {
          const start = performance.now();
          const { rows } = await shufflebook.sql(text, { group });
          return { ms: performance.now() - start, json: JSON.stringify(rows) };
        },
        [sql, group],
      );
      return { ms, tables: { result: JSON.parse(json) } };
    },
    async peer(connection) {
      const { ms, rows } = await connection.time(duckdb);
      return { ms, tables: { result: rows } };
    },
  };
}

/** Each side runs all the cases in its turn, so that no case follows itself. They take turns at going first. */
async function playRound(
  { cases }: Duel,
  page: Page,
  connection: WasmConnection,
  round: number,
  stages: boolean,
): Promise<Round> {
  const answers: Round = { ours: [], peer: [] };
  for (const side of round % 2 === 0 ? SIDES : SIDES.toReversed()) {
    if (round > 0) await quiet();
    for (const each of cases) {
      const group = `${each.name} ${round}`;
      const running = side === 'ours' ? each.ours(page, round, group) : each.peer(connection, round);
      const answer = await running.catch((error: Error) => {
        throw new Error(`${each.name} (${side}): ${error.message}`, { cause: error });
      });
      answers[side].push(answer);
      if (stages && side === 'ours') printStages(each.name, await eventsOf(page, group), answer.ms);
    }
  }
  return answers;
}

function eventsOf(page: Page, group: string): Promise<EngineEvent[]> {
  return page.evaluate((name) => shufflebook.events(name), group);
}

function checkAnswers({ cases }: Duel, { ours, peer }: Round): void {
  const found = cases.flatMap(({ name, ordered }, i) =>
    Object.entries(ours[i].tables).flatMap(([table, rows]) => {
      const theirs = peer[i].tables[table];
      const text = theirs ? difference(rows, theirs, ordered) : 'the peer has none';
      return text === undefined ? [] : `${name}, ${table}: ${text}`;
    }),
  );
  if (found.length > 0) throw new Error(`The peer's answers differ from ours:\n${found.join('\n')}`);
}

/** The timed rounds, which follow an untimed one. */
async function play(bench: Bench, duel: Duel, page: Page, connection: WasmConnection): Promise<Round[]> {
  const files = await pickFiles(page, duel.files);
  progress(`ours loaded in ${figure(await timed(() => importFiles(files)))} ms`);
  progress(
    `the peer loaded in ${figure(await timed(() => connection.query(duel.peer.load.join(';\n'))))} ms`,
  );
  const rounds: Round[] = [];
  for (let n = 0; n <= bench.repeats; n++) {
    const round = await playRound(duel, page, connection, n, bench.stages && n === bench.repeats);
    checkAnswers(duel, round);
    const times = SIDES.map((side) => `${side} ${figure(sum(round[side].map(({ ms }) => ms)))}`);
    progress(`${n === 0 ? 'untimed' : `round ${n}`}: ${times.join(', ')} ms`);
    rounds.push(round);
  }
  return rounds.slice(1);
}

export async function runDuel(bench: Bench, duel: Duel): Promise<DuelFigures> {
  const { title, cases, reach } = duel;
  progress(title);
  const rounds = await using(openIdlePage(bench.sites.ours), ({ page }) =>
    using(connectWasm(bench.sites.peer, duel.peer), (connection) => play(bench, duel, page, connection)),
  );
  const measured = cases.map((_, i) => {
    const [ours, peer] = SIDES.map((side) => spread(rounds.map((round) => round[side][i].ms)));
    return { ours, peer, ratio: peer.median / ours.median };
  });
  const ratios = measured.map(({ ratio }) => ratio);
  const geometricMean = Math.exp(sum(ratios.map(Math.log)) / ratios.length);
  const worst = Math.min(...ratios);
  const summary = (name: string, ratio: number, least?: number): string[] => [
    ...[name, '', '', figure(ratio, 2)],
    least === undefined ? '' : against(`at least ${least}`, ratio >= least),
  ];
  printTable(`${title}: the median of ${bench.repeats}, and the range`, [
    ['', 'Ours', 'One DuckDB-WASM', 'Its time over ours'],
    ...measured.map(({ ours, peer, ratio }, i) => [
      cases[i].name,
      milliseconds(ours),
      milliseconds(peer),
      figure(ratio, 2),
    ]),
    summary('Geometric mean', geometricMean, reach.mean),
    summary('Worst', worst, reach.worst),
  ]);
  return { geometricMean, worst, cases: Object.fromEntries(cases.map(({ name }, i) => [name, measured[i]])) };
}
