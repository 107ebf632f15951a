// A large log and one a tenth of its size, each imported and analysed in one tab. Then logs that do not fit in memory.
import { startOurs } from '../contenders/ours';
import { using } from '../support/browser';
import { dataSet, type DataSetName } from '../support/data';
import { peakMemory } from '../support/memory';
import { against, figure, printTable, progress } from '../support/output';
import { quiet, timed } from '../support/timing';
import { nthFilter } from '../workload';
import type { Bench } from './part';
import { printStages } from './stages';

interface Size {
  readonly actions: number;
  readonly importMs: number;
  readonly runMs: number;
  readonly secondRunMs: number;
  readonly peakBytes: number | null;
}

const BEYOND_MEMORY = 50_000_000;
const CEILING = 100_000_000;

async function measure({ sites, stages }: Bench, set: DataSetName, actions: number): Promise<Size> {
  const data = await dataSet(set, actions);
  progress(`${set}: importing ${figure(actions)} actions`);
  return using(startOurs(sites.ours, data), async (ours) => {
    const times = { importMs: 0, runMs: 0, secondRunMs: 0 };
    await quiet();
    const peakBytes = await peakMemory(async () => {
      times.importMs = await timed(() => ours.load());
      times.runMs = await timed(() => ours.run(nthFilter(0)));
      if (stages)
        printStages(`${figure(actions)} actions`, await ours.events(), times.importMs + times.runMs);
      times.secondRunMs = await timed(() => ours.run(nthFilter(2)));
    });
    return { actions, ...times, peakBytes };
  });
}

const HEADINGS = ['Actions', 'Import', 'First run', 'Second run', "The browser's peak PSS"];

function row({ actions, importMs, runMs, secondRunMs, peakBytes }: Size, mostGb = 6): string[] {
  return [
    figure(actions),
    ...[importMs, runMs, secondRunMs].map((ms) => `${figure(ms / 1000, 1)} s`),
    ...(peakBytes === null
      ? ['needs Linux']
      : [`${figure(peakBytes / 1e9, 2)} GB`, against(`at most ${mostGb} GB`, peakBytes <= mostGb * 1e9)]),
  ];
}

/** Each size's table is printed at once, so that a failure of the next loses nothing. */
async function beyondMemory(bench: Bench, base: Size): Promise<object> {
  const beyond = await measure(bench, 'skewed', BEYOND_MEMORY);
  const [importRatio, runRatio, secondRunRatio] = (['importMs', 'runMs', 'secondRunMs'] as const).map(
    (time) => beyond[time] / beyond.actions / (base[time] / base.actions),
  );
  const ratios = [importRatio, runRatio, secondRunRatio];
  printTable('Beyond memory, skewed', [
    HEADINGS,
    row(beyond, 8),
    [
      `For each, over ${figure(base.actions)}`,
      ...ratios.map((ratio) => `${figure(ratio, 2)} times`),
      '',
      against('at most 2', Math.max(...ratios) <= 2),
    ],
  ]);
  const ceiling = await measure(bench, 'skewed', CEILING);
  printTable('The ceiling, with a quarter of the actions in one session', [HEADINGS, row(ceiling, 8)]);
  return { beyond, perAction: { importRatio, runRatio, secondRunRatio }, ceiling };
}

export async function scale(bench: Bench): Promise<object> {
  const result: Record<string, object> = {};
  for (const set of bench.dataSets) {
    const small = await measure(bench, set, Math.ceil(bench.scaleActions / 10));
    const large = await measure(bench, set, bench.scaleActions);
    const timeRatio = (large.importMs + large.runMs) / (small.importMs + small.runMs);
    printTable(`Scale, ${set}: one run of each size`, [
      HEADINGS,
      row(small),
      row(large),
      [
        'Import and first run',
        `${figure(timeRatio, 1)} times`,
        '',
        '',
        '',
        against('at most 12', timeRatio <= 12),
      ],
    ]);
    const larger = bench.toCeiling && set === 'skewed' ? await beyondMemory(bench, large) : {};
    result[set] = { small, large, timeRatio, ...larger };
  }
  return result;
}
