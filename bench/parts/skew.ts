// Every strategy of the session analysis, on a log in which the bot's session has half the rows.
import { openIdlePage } from '../contenders/ours';
import { using } from '../support/browser';
import { against, figure, printTable } from '../support/output';
import { median as medianOf, quiet } from '../support/timing';
import type { Bench } from './part';
import { duration, rowsRead, stageRuns, sum, type StageRun } from './stages';

interface Balance {
  readonly stage: string;
  readonly largest: number;
  readonly median: number;
  readonly ratio: number;
}

const MOST_ACTIONS = 1_000_000;
/** Stages that read less of the log than this are too short to hold a job up. */
const HEAVY_SHARE = 0.1;
/** It drops the hot key, so its answer is another. */
const INEXACT = 'filter-hot-keys';

/** Each task's median over the runs of one stage. Many take a millisecond, which one garbage collection would swamp. */
function typicalSizes(runs: readonly StageRun[], size: typeof rowsRead): number[] {
  const [first] = runs;
  if (runs.some((run) => run?.stage.name !== first.stage.name))
    throw new Error('The runs of a strategy differ in their stages.');
  const all = runs.flatMap(({ tasks }) => tasks);
  return first.tasks.map(({ partitionId }) =>
    medianOf(all.filter((task) => task.partitionId === partitionId).map(size)),
  );
}

/** A stage of one task counts as infinitely uneven. Of two middle tasks the smaller counts, or two could never be uneven. */
function balances(runs: readonly (readonly StageRun[])[], size: typeof rowsRead): Balance[] {
  return runs[0].map(({ job }, i) => {
    const sizes = typicalSizes(
      runs.map((stages) => stages[i]),
      size,
    ).sort((a, b) => a - b);
    const [largest, median] = [
      sizes[sizes.length - 1],
      sizes.length > 1 ? sizes[(sizes.length - 1) >> 1] : 0,
    ];
    return { stage: job.description, largest, median, ratio: largest / median };
  });
}

function withMost(stages: readonly Balance[], measure: 'ratio' | 'largest'): Balance {
  return stages.reduce((most, each) => (each[measure] > most[measure] ? each : most));
}

export function skew(bench: Bench): Promise<object> {
  const actions = Math.min(bench.actions, MOST_ACTIONS);
  return using(openIdlePage(bench.sites.ours), async ({ page }) => {
    const { names, hotRows } = await page.evaluate(async (size) => {
      await shufflebook.generate({ actions: size, skew: 1 });
      await shufflebook.run('sessions', { seed: 1 }, { strategy: 'baseline', detail: false });
      const { rows } = await shufflebook.sql(
        'SELECT max(n) FROM (SELECT count(*) AS n FROM user_visit_action GROUP BY session_id)',
      );
      return {
        names: (await shufflebook.strategies('sessions')).map(({ name }) => name),
        hotRows: Number(rows[0][0]),
      };
    }, actions);
    const strategies = [];
    for (const strategy of names) {
      const times: number[] = [];
      const runs: StageRun[][] = [];
      for (let round = 0; round < bench.repeats; round++) {
        await quiet();
        const { events, ms } = await page.evaluate(async (name) => {
          const begin = performance.now();
          const result = await shufflebook.run(
            'sessions',
            { startAge: 18 },
            { strategy: name, detail: false },
          );
          return { events: result.events, ms: performance.now() - begin };
        }, strategy);
        const heavy = stageRuns(events).filter(
          ({ tasks }) => sum(tasks.map(rowsRead)) >= HEAVY_SHARE * actions,
        );
        times.push(ms);
        runs.push(
          heavy.sort(
            (a, b) => a.job.description.localeCompare(b.job.description) || a.stage.stageId - b.stage.stageId,
          ),
        );
      }
      const timed = balances(runs, duration);
      strategies.push({
        strategy,
        ms: medianOf(times),
        longestTask: withMost(timed, 'largest'),
        byTime: withMost(timed, 'ratio'),
        byRows: withMost(balances(runs, rowsRead), 'ratio'),
      });
    }
    const best = strategies
      .filter(({ strategy }) => strategy !== INEXACT)
      .reduce((a, b) => (b.longestTask.ratio < a.longestTask.ratio ? b : a));
    const shown = ({ ratio, largest, median, stage }: Balance): string =>
      `${figure(ratio, 2)} (${figure(largest)} ms over ${figure(median)} ms: ${stage.slice(0, 32)})`;
    const { ratio } = best.longestTask;
    printTable(
      `Skew: the largest task over its stage's median. One session has ${figure(hotRows)} of ${figure(actions)} actions`,
      [
        ['Strategy', 'Run', 'The longest task', 'The most uneven stage: by rows', 'By time'],
        ...strategies.map(({ strategy, ms, longestTask, byRows, byTime }) => [
          strategy,
          `${figure(ms)} ms`,
          shown(longestTask),
          figure(byRows.ratio, 2),
          shown(byTime),
        ]),
        ['The best', best.strategy, `${figure(ratio, 2)}, ${against('at most 2', ratio <= 2)}`],
      ],
    );
    return { actions, hotRows, best: best.strategy, ratio, strategies };
  });
}
