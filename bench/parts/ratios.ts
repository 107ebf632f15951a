// Ours and the peers side by side. They take turns, and every timed run's tables must be the same as ours.
import type { Contender } from '../contenders/contender';
import { connectNative, connectWasm, duckdbPeer, SCRIPTS } from '../contenders/duckdb';
import { startOurs, type Ours } from '../contenders/ours';
import { startSpark } from '../contenders/spark';
import { using } from '../support/browser';
import { orderedLog, type DataSet, type DataSetName } from '../support/data';
import { against, figure, milliseconds, printTable, progress } from '../support/output';
import { quiet, spread, timed, type Spread } from '../support/timing';
import { differences, nthFilter, type Tables } from '../workload';
import type { Bench, PeerName } from './part';
import { printStages } from './stages';

type Name = 'ours' | PeerName;
type Times = Partial<Record<Name, Spread>>;
export type Race = Partial<Record<DataSetName, Times>>;

interface Outcome {
  readonly ms: number;
  readonly tables: Tables;
}

const WARM_UPS = 3;

const RATIOS = {
  warmVsPlain: { race: 'warm', peer: 'plain', reach: 3 },
  warmVsSameLayout: { race: 'warm', peer: 'same-layout', reach: 1.4 },
  coldVsPlain: { race: 'cold', peer: 'plain', reach: 1 },
  warmVsSpark: { race: 'warm', peer: 'spark', reach: 5 },
  warmVsNative: { race: 'warm', peer: 'native', reach: 1 },
} as const;

async function startWarm(name: Name, { sites }: Bench, data: DataSet): Promise<Contender> {
  if (name === 'ours') return startOurs(sites.ours, data);
  if (name === 'spark') return startSpark(data);
  if (name === 'native') return duckdbPeer(await connectNative(data), SCRIPTS.plain);
  return duckdbPeer(
    await connectWasm(sites.peer, data),
    name === 'plain' ? SCRIPTS.plain : SCRIPTS.sameLayout,
  );
}

/** Each round begins with another contender, so that none always follows the same one. */
async function takeTurns(
  title: string,
  names: readonly Name[],
  repeats: number,
  turn: (name: Name, round: number) => Promise<Outcome>,
): Promise<Times> {
  const runs = names.map((): number[] => []);
  for (let round = 0; round < repeats; round++) {
    const outcomes: Outcome[] = [];
    for (const place of names.keys()) {
      const i = (place + round) % names.length;
      outcomes[i] = await turn(names[i], round);
      runs[i].push(outcomes[i].ms);
    }
    const { tables } = outcomes[names.indexOf('ours')];
    const found = names.flatMap((name, i) =>
      differences(tables, outcomes[i].tables).map((text) => `${name}: ${text}`),
    );
    if (found.length > 0)
      throw new Error(`A peer's tables differ from ours (${title}):\n${found.join('\n')}`);
    const times = names.map((name, i) => `${name} ${figure(outcomes[i].ms)}`).join(', ');
    const [[[sessions]], [[details]]] = [tables.session_aggr_stat, tables.session_detail];
    progress(
      `${title} ${round + 1}: ${times} ms; ${figure(Number(sessions))} sessions, ${figure(Number(details))} detail rows`,
    );
  }
  return Object.fromEntries(names.map((name, i) => [name, spread(runs[i])]));
}

async function warmTimes(bench: Bench, set: DataSetName): Promise<Times> {
  const data = await orderedLog(set, bench.actions);
  const names: Name[] = ['ours', ...bench.peers];
  const contenders: Contender[] = [];
  try {
    for (const name of names) {
      progress(`${set}: loading and warming up ${name}`);
      const contender = await startWarm(name, bench, data);
      contenders.push(contender);
      await contender.load();
      for (let n = 0; n < WARM_UPS; n++) {
        await contender.run(nthFilter(n));
        await contender.takeTables();
      }
    }
    return await takeTurns(`${set}, warm`, names, bench.repeats, async (name, round) => {
      const contender = contenders[names.indexOf(name)];
      await quiet();
      const ms = await timed(() => contender.run(nthFilter(WARM_UPS + round)));
      if (bench.stages && name === 'ours' && round === bench.repeats - 1)
        printStages(`A warm run, ${set}`, await (contender as Ours).events(), ms);
      return { ms, tables: await contender.takeTables() };
    });
  } finally {
    await Promise.all(contenders.map((contender) => contender.close()));
  }
}

async function coldTimes(
  { sites, actions, repeats, peers, stages }: Bench,
  set: DataSetName,
): Promise<Times> {
  const data = await orderedLog(set, actions);
  const names: Name[] = peers.includes('plain') ? ['ours', 'plain'] : ['ours'];
  const startPlain = async (): Promise<Contender> =>
    duckdbPeer(await connectWasm(sites.peer, data), SCRIPTS.once);
  return takeTurns(`${set}, cold`, names, repeats, (name, round) =>
    using(name === 'ours' ? startOurs(sites.ours, data) : startPlain(), async (contender) => {
      await quiet();
      const loadMs = await timed(() => contender.load());
      const ms = loadMs + (await timed(() => contender.run(nthFilter(round))));
      progress(`${name} loaded in ${figure(loadMs)} ms`);
      if (stages && name === 'ours' && round === repeats - 1)
        printStages(`A cold run, ${set}`, await (contender as Ours).events(), ms);
      return { ms, tables: await contender.takeTables() };
    }),
  );
}

async function race(title: string, bench: Bench, measure: typeof warmTimes): Promise<Race> {
  const result: Race = {};
  for (const set of bench.dataSets) result[set] = await measure(bench, set);
  const sets = Object.values(result);
  printTable(`${title}, ${figure(bench.actions)} actions: the median of ${bench.repeats}, and the range`, [
    ['', ...bench.dataSets],
    ...Object.keys(sets[0]).map((name) => [name, ...sets.map((times) => milliseconds(times[name as Name]!))]),
  ]);
  return result;
}

export const warm = (bench: Bench): Promise<Race> => race('Warm', bench, warmTimes);
export const cold = (bench: Bench): Promise<Race> => race('Cold', bench, coldTimes);

/** The peer's median over ours, on the data set where that is least. A ratio that was not measured is left out. */
export function ratios(races: { warm?: Race; cold?: Race }): Record<string, number> {
  const measured = Object.entries(RATIOS).flatMap(([name, { race, peer, reach }]) => {
    const each = Object.entries(races[race] ?? {}).flatMap(([set, { ours, [peer]: theirs }]) =>
      ours && theirs ? [{ set, ratio: theirs.median / ours.median }] : [],
    );
    return each.length > 0 ? [{ name, reach, each, worst: Math.min(...each.map(({ ratio }) => ratio)) }] : [];
  });
  if (measured.length > 0) {
    printTable(
      "Ratios: the peer's time over ours",
      measured.map(({ name, reach, each, worst }) => [
        name,
        figure(worst, 2),
        against(`at least ${reach}`, worst >= reach),
        ...each.map(({ set, ratio }) => `${set} ${figure(ratio, 2)}`),
      ]),
    );
  }
  return Object.fromEntries(measured.map(({ name, worst }) => [name, worst]));
}
